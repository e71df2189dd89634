import { join } from "node:path";
import { isDocument, kindOf } from "../../../base/paths.ts";
import { valueAt } from "../../../base/plain_data.ts";
import { isGlob } from "../../../project/globs.ts";
import {
  chapterEntries,
  navigationEntries,
  type NavigationEntry,
} from "../../../project/navigation.ts";
import { decodeUrl, isExternal, pathFrom, withoutExtension } from "../../../project/site_paths.ts";
import type { Inspection } from "../inspection.ts";

/** The file that an entry names, relative to the project. */
export function entryPath({ written }: NavigationEntry): string {
  return pathFrom("", written.replace(/#.*/, ""));
}

/** The source whose name differs from `path` only in case. */
export function caseTwin({ site }: Inspection, path: string): string | undefined {
  return site.tree.keys().find((each) =>
    isDocument(each) && each.toLowerCase() === path.toLowerCase()
  );
}

function isAbsent(inspection: Inspection, entry: NavigationEntry): boolean {
  const { site: { config, tree, generated }, output } = inspection;
  const { written, file } = entry;
  const path = entryPath(entry);
  if (tree.has(path) || tree.has(decodeUrl(path)) || generated.has(file)) return false;
  if (isExternal(written) || isGlob(written) || written.includes("{{<")) return false;
  // This disk may ignore case, where that of a server or of CI does not.
  if (caseTwin(inspection, path)) return true;
  const mayBeMade = valueAt(config.data, "project", "pre-render") !== undefined &&
    output.files.has(`${withoutExtension(path)}.html`);
  return !mayBeMade && !kindOf(join(config.dir, path));
}

function namesSource({ written }: NavigationEntry): boolean {
  return isDocument(written.replace(/#.*/, "")) && !written.includes("](");
}

/** The chapters of a book that name no file. */
export function absentChapters(inspection: Inspection): NavigationEntry[] {
  return chapterEntries(inspection.site.config)
    .filter((entry) => namesSource(entry) || (entry.mustBeFile && !/^-+$/.test(entry.written)))
    .filter((entry) => isAbsent(inspection, entry));
}

/** The entries of navbars, sidebars and footers that name no file. */
export function absentNavigation(inspection: Inspection): NavigationEntry[] {
  return navigationEntries(inspection.site.config)
    .filter((entry) => namesSource(entry) && isAbsent(inspection, entry));
}
