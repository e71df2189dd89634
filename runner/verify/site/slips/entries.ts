import { join } from "node:path";
import { closest } from "../../../base/did_you_mean.ts";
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
import type { Violation } from "../rule.ts";

function faultOf({ site, output }: Inspection, rule: string, entry: NavigationEntry): Violation[] {
  const { config, tree, generated } = site;
  const { written, file, line } = entry;
  const path = pathFrom("", written.replace(/#.*/, ""));
  if (tree.has(path) || tree.has(decodeUrl(path)) || generated.has(file)) return [];
  if (isExternal(written) || isGlob(written) || written.includes("{{<")) return [];
  const documents = [...tree.keys()].filter(isDocument);
  // This disk may not mind the case of letters, where that of a server or of CI does.
  const twin = documents.find((each) => each.toLowerCase() === path.toLowerCase());
  const mayBeMade = valueAt(config.data, "project", "pre-render") !== undefined &&
    output.files.has(`${withoutExtension(path)}.html`);
  if (!twin && (mayBeMade || kindOf(join(config.dir, path)))) return [];
  const meant = twin ??
    documents.find((each) => withoutExtension(each) === withoutExtension(path)) ??
    documents.find((each) => each.endsWith(`/${path}`)) ?? closest(path, documents);
  const what = rule === "chapter-absent" ? "The book has the chapter" : "The navigation leads to";
  const mend = "Correct the path, which is relative to the project, or remove the entry.";
  const fix = meant ? `Did you mean "${meant}"?` : mend;
  const message = `${what} "${written}", but there is no such file`;
  return [{ rule, message, fix, page: file, file, line }];
}

/** Chapters and entries of the navigation that name no file. */
export function entryFaults(inspection: Inspection): Violation[] {
  const { config } = inspection.site;
  const namesSource = ({ written }: NavigationEntry): boolean =>
    isDocument(written.replace(/#.*/, "")) && !/\]\(/.test(written);
  return [
    ...chapterEntries(config)
      .filter((entry) => namesSource(entry) || (entry.mustBeFile && !/^-+$/.test(entry.written)))
      .flatMap((entry) => faultOf(inspection, "chapter-absent", entry)),
    ...navigationEntries(config).filter(namesSource)
      .flatMap((entry) => faultOf(inspection, "navigation-absent", entry)),
  ];
}
