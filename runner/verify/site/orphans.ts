import { withoutExtension } from "../../project/site_paths.ts";
import { byteOrderMarkFix } from "../../project/unread_front_matter.ts";
import { thenRender } from "./advice.ts";
import { orphanPaths } from "./facts/orphans.ts";
import type { Inspection } from "./inspection.ts";
import type { Violation } from "./rule.ts";

export function orphanFaults(inspection: Inspection): Violation[] {
  // After a byte-order mark, Quarto misses an `output-file` and keeps making the old name.
  const causeOf = (path: string): string | undefined => {
    const namesake = inspection.site.pages.get(`${withoutExtension(path)}.qmd`);
    return namesake && byteOrderMarkFix(namesake);
  };
  return orphanPaths(inspection).map((path) => ({
    rule: "page-orphaned",
    subject: path,
    message: "The page is still published, but no source of the site makes it",
    fix: causeOf(path) ?? thenRender(inspection, "Delete it from the output folder"),
    page: path,
    file: inspection.output.nameOf(path),
  }));
}
