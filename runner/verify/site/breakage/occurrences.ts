import { count } from "../../../base/phrases.ts";
import type { Location } from "../../../project/layers.ts";
import type { Page } from "../../../project/page.ts";
import { type Inspection, mustBeGone } from "../inspection.ts";
import type { OutputPage } from "../output/page.ts";
import type { Violation } from "../rule.ts";

/** A violation as one page shows it. */
export interface Occurrence
  extends Pick<Violation, "rule" | "id" | "subject" | "message" | "fix" | "detail"> {
  /** The page: its source, or its path in the output if it has none. */
  page: string;
  /** Where it was written, else where the output has it. */
  place: Partial<Location>;
  /** Whether it is in a part that pages have in common, and no source was found for it. */
  isRepeated?: boolean;
  /** What else two occurrences must share to be one, where the subject does not say it all. */
  sameAs?: string;
}

const MOST_PAGES = 3;
const LIBRARY = /(^|\/)[^/]*_files\/(libs\/|(?!figure-)[^/]+-[\d.]+\/)/;

/** The HTML files that readers are meant to open, each with its source if it has one. */
export function visitedPages(inspection: Inspection): [OutputPage, Page | undefined][] {
  const { site: { config }, output, pageAt } = inspection;
  return [...output.pages.values()].flatMap((rendered): [OutputPage, Page | undefined][] => {
    const page = pageAt(rendered.path);
    if (page) return mustBeGone(inspection, page) ? [] : [[rendered, page]];
    // Output that lies among the sources has templates and includes beside it.
    const isPart = !rendered.version && config.outputDir === config.dir;
    return isPart || LIBRARY.test(rendered.path) ? [] : [[rendered, undefined]];
  });
}

/** One violation for each thing to fix, however many pages show it. */
export function mergeOccurrences({ site }: Inspection, occurrences: Occurrence[]): Violation[] {
  const settings = new Set(site.config.layers.map(({ file }) => file));
  const groups = Map.groupBy(
    occurrences,
    ({ rule, id, subject, place, isRepeated, sameAs }) =>
      [rule, id, subject, sameAs, isRepeated || place.file].join(),
  );
  return [...groups.values()].map((group) => {
    const [{ place, isRepeated, sameAs: _, ...fault }] = group;
    const pages = [...new Set(group.map(({ page }) => page))].sort();
    const isShared = pages.length > 1 || settings.has(place.file ?? "");
    if (!isShared) return { ...fault, ...place };
    const more = pages.length > MOST_PAGES ? ", …" : "";
    const named = pages.slice(0, MOST_PAGES).join(", ");
    const seen = `On ${count(pages.length, "page")}: ${named}${more}`;
    const page = isRepeated ? site.config.locate([]).file : place.file;
    return { ...fault, ...place, page, detail: [fault.detail, seen].filter(Boolean).join("\n") };
  });
}
