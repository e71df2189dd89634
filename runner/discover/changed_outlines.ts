import { realpathSync } from "node:fs";
import { join } from "node:path";
import { orNothing } from "../base/errors.ts";
import { isDocument, relativePosix } from "../base/paths.ts";
import { readText } from "../base/text_file.ts";
import { parseYaml } from "../base/yaml_source.ts";
import { parseSourceDocument } from "../document/source.ts";
import type { Test } from "../model/test.ts";
import type { Layer } from "../project/layers.ts";
import type { Page } from "../project/page.ts";
import type { Site } from "../project/site.ts";
import { folderIndex } from "../render/inputs/folder_index.ts";
import { outlineSite, outlineText, type SiteOutline } from "../render/inputs/page_links.ts";
import type { Changes } from "./changes.ts";

/** What a changed file held before, if that is known. */
export type EarlierText = (path: string) => string | undefined;

export interface ChangedOutlines {
  /** With the deleted pages put back. */
  outline: SiteOutline;
  /** For each page that links or the navigation now show differently, the file that changed. */
  changed: Map<string, string>;
}

/** Whether a page had another outline while its file `name` held `text`. */
function differsWith(page: Page, site: Site, name: string, text: string | undefined): boolean {
  if (text === undefined) return true;
  try {
    const earlier = /\.ya?ml$/.test(name) ? parseYaml(text, name) : parseSourceDocument(text, name);
    const asBefore = <Part extends Layer>(part: Part): Part =>
      part.file === name ? { ...part, ...earlier, data: Object(earlier.data) } : part;
    const before = {
      ...page,
      document: asBefore(page.document),
      includes: page.includes.map(asBefore),
      layers: page.layers.map(asBefore),
    };
    return outlineText(before, site) !== outlineText(page, site);
  } catch {
    return true;
  }
}

/** Finds the pages whose title, draft state or place in the navigation may have changed. */
export function changedOutlines(
  site: Site,
  changes: Changes,
  earlierText: EarlierText = () => undefined,
): ChangedOutlines {
  const { dir, layers } = site.config;
  const nameOf = (path: string): string => relativePosix(realpathSync(dir), path).normalize();
  const deleted = changes.under(dir).filter((path) =>
    isDocument(path) && changes.deleted.includes(path) && !/(?:^|\/)_/.test(nameOf(path))
  );
  const changed = new Map(deleted.map((path) => [nameOf(path), path]));
  // A `_metadata.yml` that is gone may have made drafts of the pages under it.
  const goneSettings = changes.deleted.filter((path) => /[\\/]_metadata\.ya?ml$/.test(path));
  for (const page of site.pages.values()) {
    const gone = goneSettings.find((path) =>
      page.source.startsWith(nameOf(path).replace(/[^/]*$/, ""))
    );
    if (gone) changed.set(page.source, gone);
    for (const { file } of [...page.layers.slice(layers.length), ...page.includes]) {
      const path = changes.among([join(dir, file)]);
      if (path && differsWith(page, site, file, earlierText(path))) changed.set(page.source, path);
    }
  }
  return { outline: outlineSite(site, deleted.map(nameOf)), changed };
}

const textIfReadable = (path: string): string | undefined => orNothing(() => readText(path));

/**
 * For `--watch`, which has no commit to compare with. Notes the texts of the projects' documents.
 * The function returned takes the files of one save, and tells what they held before it.
 */
export function rememberTexts(tests: Test[]): (saved: string[]) => EarlierText {
  const projects = new Set(
    tests.flatMap((test) => test.kind === "document" && test.projectDir || []),
  );
  const documents = [...projects].flatMap((dir) => folderIndex().filesUnder(dir)).filter(
    isDocument,
  );
  const texts = new Map(documents.map((path) => [path, textIfReadable(path)]));
  return (saved) => {
    const before = new Map(saved.map((path) => [path, texts.get(path)]));
    for (const path of saved.filter(isDocument)) texts.set(path, textIfReadable(path));
    return (path) => before.get(path);
  };
}
