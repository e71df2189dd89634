import { dirname, join } from "node:path";
import { isInside, relativePosix } from "../../base/paths.ts";
import { remembered } from "../../base/remembered.ts";
import { foldersUpTo } from "../../base/search_up.ts";
import { elementsOf, type Markdown } from "../../document/element.ts";
import { readWithIncludes } from "../../document/includes.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { isInProject } from "../../project/inputs.ts";
import {
  type Extension,
  extensionsAbove,
  extensionsBesideTests,
  extensionsIn,
  testsFolderOf,
} from "../../project/repository_extensions.ts";
import type { FolderIndex } from "../inputs/folder_index.ts";
import { asksFor, shortcodeFilesOf } from "./use.ts";

/** An extension of the repository, and the folder in which Quarto would find it for a render. */
export interface ExtensionCopy extends Extension {
  target: string;
}

/** Finds the extensions that a render needs, but that Quarto would not find by itself. */
export interface OutOfReach {
  ofDocument(path: string, project: ProjectConfig | undefined): ExtensionCopy[];
  ofProject(project: ProjectConfig): ExtensionCopy[];
}

const SETTINGS = /^_(?:quarto.*|metadata)\.ya?ml$/;

/** A document's YAML blocks and the options of its cells. */
function settingsIn(markdown: Markdown): string {
  return elementsOf(markdown, "yaml", "cell")
    .map(({ kind, start, end, content }) =>
      markdown.text.slice(start, kind === "cell" ? content.start : end)
    )
    .join("\n");
}

/** Whether some of these sources, or what they include, name an extension, or call one of its shortcodes. */
function isUsedBy(extension: Extension, sources: string[], home: string): boolean {
  try {
    return sources.some((path) => {
      const { markdown } = readWithIncludes(path, home);
      const settings = /\.ya?ml$/.test(path) ? markdown.text : settingsIn(markdown);
      const shortcodes = elementsOf(markdown, "shortcode").flatMap(({ name }) => name || []);
      return asksFor({ settings, shortcodes }, extension.name, () => shortcodeFilesOf(extension));
    });
  } catch {
    // The render will report the broken file, or the missing extension.
    return false;
  }
}

export function outOfReach({ entries }: FolderIndex): OutOfReach {
  const own = remembered((folder) => extensionsIn(folder, entries));
  const above = remembered((folder) => extensionsAbove(folder, entries));
  const beside = remembered((folder) => extensionsBesideTests(folder, entries));

  /** Quarto looks from `folder` up to `home`. Of one name, the nearest extension wins. */
  function missing(folder: string, home: string, pages: string[]): ExtensionCopy[] {
    const folders = foldersUpTo(folder, home);
    const found = folders.flatMap(own);
    const settings = folders.flatMap((each) =>
      [...entries(each).keys()].filter((name) => SETTINGS.test(name)).map((name) =>
        join(each, name)
      )
    );
    const isUsed = (each: Extension): boolean => isUsedBy(each, [...pages, ...settings], home);
    // An extension can affect a render without being named, so only its own tests always get it.
    const tests = testsFolderOf(home, entries);
    const isUnderTest = ({ holder }: Extension): boolean =>
      Boolean(tests && !isInside(tests, holder));
    const others = [
      ...above(home).filter((each) => isUnderTest(each) || isUsed(each)),
      ...beside(home).filter(isUsed),
    ];
    const first = Map.groupBy([...found, ...others], ({ name }) => name);
    return others.filter(({ name, holder }) => first.get(name)![0].holder === holder)
      .map((each) => ({ ...each, target: join(home, "_extensions", each.id) }));
  }

  return {
    ofDocument(path, project) {
      const folder = dirname(path);
      if (above(folder).length + beside(folder).length === 0) return [];
      // Quarto renders a file that its project leaves out as if it stood alone.
      return project && isInProject(project, relativePosix(project.dir, path))
        ? missing(folder, project.dir, [path])
        : missing(folder, folder, [path]);
    },
    // A site outside `tests` gets none, because it must render the way it is published.
    ofProject: ({ dir }) => testsFolderOf(dir, entries) ? missing(dir, dir, []) : [],
  };
}
