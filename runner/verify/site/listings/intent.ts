// The model of a listing follows Quarto, quirks and all. These rules say where a quirk has made a
// listing differ from what its settings plainly say.
import { posix } from "node:path";
import { isGlob } from "../../../project/globs.ts";
import { type ContentsPattern, patternsOf } from "../../../project/listing/contents.ts";
import type { Page } from "../../../project/page.ts";
import { folderOf, isUnder, pathFrom } from "../../../project/site_paths.ts";
import { type Listing, siteListings } from "../facts/listings.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";
import { absentNames, type ListingSlip, mergedItems, omissions } from "./ignored_contents.ts";
import { ignoredSettings } from "./ignored_settings.ts";

/** The folder, below the listing's own, from which Quarto has matched a pattern anew. */
function strayFolder(
  { site }: Inspection,
  listing: Listing,
  pattern: ContentsPattern,
  page: Page,
): string[] {
  const { lister, items } = listing;
  const home = folderOf(lister.source);
  const steps = posix.relative(`/${home}`, `/${folderOf(page.source)}`).split("/");
  const [first] = pattern.written.split("/");
  if (!isGlob(first)) {
    // With nothing of that name beside the page, the other folders are what was meant.
    const isMeant = !items.some(({ given }) => pattern.plain(given.file)) ||
      isUnder(pathFrom(home, first), page.source);
    const at = steps.includes(first) ? steps.indexOf(first) : steps.length;
    return isMeant ? [] : [[...steps.slice(0, at), pattern.written.replace(/\/$/, "")].join("/")];
  }
  // "*.qmd" is meant to reach into folders, but not into a translation that has this listing too.
  const twin = site.pages.get(pathFrom(home, `${steps[0]}/${posix.basename(lister.source)}`));
  const isTranslation = twin?.metadata.listing && twin.metadata.lang &&
    twin.metadata.lang !== (lister.metadata.lang ?? "en") &&
    twin.metadata.lang === page.metadata.lang;
  return isTranslation && first !== "**" ? [`${steps[0]}/**`] : [];
}

function strays(inspection: Inspection, listing: Listing): ListingSlip[] {
  const { lister, definition, items, matches } = listing;
  const [wanted] = patternsOf(inspection.site, lister, definition);
  // A page that one entry clearly names is wanted, even if another entry matches it by accident.
  const pages = items.flatMap(({ page, writtenIn, isCertain }) =>
    page && isCertain && !writtenIn && !page.draft &&
      !wanted.some(({ plain }) => plain(page.source))
      ? page
      : []
  );
  return (matches.length > 0 ? wanted : []).flatMap((pattern) => {
    const taken = pages.filter(({ source }) => pattern.surely(source))
      .flatMap((page) =>
        strayFolder(inspection, listing, pattern, page).map((path) => ({ page, path }))
      );
    return [...Map.groupBy(taken, ({ path }) => path)].map(([path, [{ page }]]) => ({
      subject: `${listing.subject}, ${pattern.written}, ${page.source}`,
      message: `${listing.name} also takes ${page.source}: Quarto looks for ` +
        `"${pattern.written}" in every folder below the page`,
      fix: `Add "!${path}${pattern.isFolder ? "/**" : ""}" to \`contents\`` +
        (definition.contents ? "." : ', after "*.qmd".'),
    }));
  });
}

export function intentFaults(inspection: Inspection): Violation[] {
  return siteListings(inspection).listings.flatMap((listing) => {
    const { lister, definition: { file, line, type }, matches } = listing;
    const under = (rule: string, ...slips: ListingSlip[][]): Violation[] =>
      slips.flat().map((slip) => ({ rule, page: lister.source, file, line, ...slip }));
    // `listing-empty` reports a listing that has nothing at all.
    const lost = matches.length > 0 || type === "custom"
      ? [omissions(inspection, listing), absentNames(inspection, listing)]
      : [];
    return [
      ...under("listing-contents-ignored", ...lost, mergedItems(inspection, listing)),
      ...under("listing-contents-wider", strays(inspection, listing)),
      ...under("listing-setting-ignored", ignoredSettings(listing, inspection.site)),
    ];
  });
}
