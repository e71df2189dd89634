import { posix } from "node:path";
import type { Page } from "../../../project/page.ts";
import { decodeUrl } from "../../../project/site_paths.ts";
import { aliasClashes } from "../facts/alias_clashes.ts";
import { isEmptyListing, siteListings } from "../facts/listings.ts";
import type { Inspection } from "../inspection.ts";
import type { OutputPage, UnresolvedMarkup } from "../output/page.ts";

type OutputTest = (subject: string, pages: OutputPage[], inspection: Inspection) => boolean;

const shows = (kind: UnresolvedMarkup["kind"]): OutputTest => (subject, pages) =>
  pages.some(({ unresolved }) =>
    unresolved.some((each) =>
      each.kind === kind && each.name.replace(/^(var|meta|env):/, "") === subject
    )
  );

const leadsTo: OutputTest = (subject, pages) => {
  const name = posix.basename(decodeUrl(subject).replaceAll("\\", "/")).normalize();
  return pages.some(({ links }) => links.some(({ target }) => posix.basename(target) === name));
};

const hasEmptyListing: OutputTest = (_subject, _pages, inspection) =>
  siteListings(inspection).listings.some(isEmptyListing);

const lacksFeed: OutputTest = (_subject, _pages, inspection) =>
  siteListings(inspection).pages.flatMap(({ feeds }) => feeds)
    .some(({ path }) => !inspection.output.files.has(path));

/** Warnings whose cause also shows in the output. The first group is what a warning is about. */
const ALSO_IN_OUTPUT: [RegExp, OutputTest][] = [
  [/Unable to resolve crossref @(\S+)/, shows("crossref")],
  [/Citeproc: citation (\S+) not found/, shows("citation")],
  [/Unknown (?:var|meta key|variable) (\S+) specified/, shows("variable")],
  [/Unsupported type .* for key (\S+) in a/, shows("variable")],
  [/Shortcode '(.*)' not found/, shows("shortcode")],
  // Quarto says this of any three colons, even R's and escaped ones. The page says more.
  [/string was found in the document: .*:::/, (_, pages) => pages.length > 0],
  [/Unable to resolve link target: (.+)/, leadsTo],
  [/Could not fetch resource '?(.+?)'?(?::|$)/, leadsTo],
  [/^Requested alias /, (_subject, _pages, inspection) => aliasClashes(inspection).length > 0],
  [/listing in .* (?:using the following contents|doesn't match any files)/, hasEmptyListing],
  [/Unable to create a feed/, lacksFeed],
];

/** Whether a rule that reads the output deals with what a warning says, so that it is said once. */
export function isSeenInOutput(inspection: Inspection, warning: string, page?: Page): boolean {
  const { pages } = inspection.output;
  return ALSO_IN_OUTPUT.some(([pattern, test]) => {
    const match = pattern.exec(warning);
    if (!match) return false;
    // A book's PDF is made last, from all its chapters, and repeats their warnings.
    const own = page
      ? page.outputs.flatMap(({ path }) => pages.get(path) ?? [])
      : [...pages.values()];
    return test(match[1], own, inspection);
  });
}
