import { asList, type DataPath, valueAt } from "../base/plain_data.ts";
import type { ProjectConfig } from "./config.ts";
import { contributedMetadata } from "./extensions.ts";
import type { Layer, Location } from "./layers.ts";
import type { Page } from "./page.ts";
import { folderOf } from "./site_paths.ts";

/** An entry of a draft list that is written where Quarto does not read it. */
export interface StrayDraft extends Location {
  written: string;
  /** The folder that it may be relative to, beside the project's. */
  folder: string;
  /** The keys that lead to its list, with dots between. */
  key: string;
  fix: string;
}

/** These hold the user's own data, or ours, in which any key may come. */
const NO_SETTINGS = ["params", "_quarto", "quarto-smoke", "listing"];
const READ_ELSEWHERE = /^((website|site|book)\.)?drafts$/;

/** The paths to every key that matches `name`, at any depth. */
export function keysNamed(name: RegExp, data: unknown, above: DataPath = []): DataPath[] {
  if (typeof data !== "object" || data === null) return [];
  return Object.entries(data).flatMap(([key, value]) => {
    const path = [...above, Array.isArray(data) ? Number(key) : key];
    return name.test(key) ? [path] : NO_SETTINGS.includes(key) ? [] : keysNamed(name, value, path);
  });
}

export function dotted(path: DataPath): string {
  return path.filter((key) => typeof key === "string").join(".");
}

function listsIn(layer: Layer, fix: string): StrayDraft[] {
  return keysNamed(/^drafts$/, layer.data).flatMap((path) =>
    asList(valueAt(layer.data, ...path)).flatMap((written, index) => {
      if (typeof written !== "string") return [];
      const place = { file: layer.file, line: layer.lineOf([...path, index]) };
      return [{ ...place, written, folder: folderOf(layer.file), key: dotted(path), fix }];
    })
  );
}

/** Draft lists at the wrong depth, in a `_metadata.yml`, or from an extension. */
export function strayDraftLists(
  config: ProjectConfig,
  pages: ReadonlyMap<string, Page>,
): StrayDraft[] {
  const move = "Move the list to `website.drafts` in _quarto.yml, the only place where Quarto " +
    "reads it, with paths from the top of the project.";
  const folders = new Set([...pages.values()].flatMap(({ folderLayers }) => folderLayers));
  const contributed = contributedMetadata(config.dir)
    .filter(({ file }) => !config.layers.some((layer) => layer.file === file));
  return [
    ...config.layers.flatMap((layer) => listsIn(layer, move))
      .filter(({ key }) => !READ_ELSEWHERE.test(key)),
    ...[...folders].flatMap((layer) => listsIn(layer, move)),
    ...contributed.flatMap((layer) => {
      const advice = /(^|\/)_extension\.ya?ml$/.test(layer.file)
        ? move
        : `Name ${layer.file} in the \`metadata-files\` of _quarto.yml.`;
      return listsIn(
        layer,
        `Quarto takes no draft list from an extension's \`metadata\`. ${advice}`,
      );
    }),
  ];
}
