import { closest } from "../../../base/did_you_mean.ts";
import { isDocument } from "../../../base/paths.ts";
import type { NavigationEntry } from "../../../project/navigation.ts";
import { withoutExtension } from "../../../project/site_paths.ts";
import { absentChapters, absentNavigation, caseTwin, entryPath } from "../facts/absent_entries.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";

function fixFor(inspection: Inspection, path: string): string {
  const documents = [...inspection.site.tree.keys()].filter(isDocument);
  const meant = caseTwin(inspection, path) ??
    documents.find((each) => withoutExtension(each) === withoutExtension(path)) ??
    documents.find((each) => each.endsWith(`/${path}`)) ?? closest(path, documents);
  return meant
    ? `Did you mean "${meant}"?`
    : "Correct the path, which is relative to the project, or remove the entry.";
}

/** Chapters and entries of the navigation that name no file. */
export function entryFaults(inspection: Inspection): Violation[] {
  const report = (rule: string, what: string) => (entry: NavigationEntry): Violation => {
    const { written, file, line } = entry;
    const message = `${what} "${written}", but there is no such file`;
    const fix = fixFor(inspection, entryPath(entry));
    return { rule, subject: written, message, fix, page: file, file, line };
  };
  return [
    ...absentChapters(inspection).map(report("chapter-absent", "The book has the chapter")),
    ...absentNavigation(inspection).map(report("navigation-absent", "The navigation leads to")),
  ];
}
