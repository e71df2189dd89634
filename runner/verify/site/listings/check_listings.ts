import { findingFrom } from "../../../model/finding.ts";
import { isWebPageFormat } from "../../../project/formats.ts";
import { stringsIn } from "../../../project/layers.ts";
import { listingsOf } from "../../../project/listing/definitions.ts";
import { listingItems } from "../../../project/listing/items.ts";
import type { Page } from "../../../project/page.ts";
import { byteOrderMarkFix } from "../../../project/unread_front_matter.ts";
import { RENDER_AGAIN } from "../advice.ts";
import type { Leak } from "../drafts/leak.ts";
import type { Inspection } from "../inspection.ts";
import type { OutputPage } from "../output/page.ts";
import type { Violation } from "../rule.ts";
import { feedFaults } from "./feeds.ts";
import { absentNames, omissions } from "./ignored_contents.ts";
import { bareText, isDraftItem } from "./matching.ts";
import { faultsOf, type Listing, listingName, listingOf } from "./one_listing.ts";

export interface ListingReport {
  listings: Listing[];
  faults: Violation[];
  /** Drafts that listings show without a link. */
  leaks: Leak[];
}

function categoryLeaks(rendered: OutputPage, listings: Listing[]): Leak[] {
  const items = listings.flatMap((listing) => listing.items);
  const shown = new Set(listings.flatMap(({ matches }) => matches.map(({ item }) => item?.page)));
  const owners = Map.groupBy(
    items.flatMap((item) => stringsIn(item.fields.categories).map((name) => ({ item, name }))),
    ({ name }) => bareText(name),
  );
  const isExplained = listings.every(({ matches }) => matches.every(({ item }) => item));
  return rendered.categories.flatMap(({ name, line }) => {
    const having = (owners.get(bareText(name)) ?? []).map(({ item }) => item);
    if (!having.every(isDraftItem)) return [];
    const listed = having.filter(({ page }) => shown.has(page));
    if (listed.length === 0 && !isExplained) return [];
    return (listed.length > 0 ? listed : having).map(({ page }): Leak => ({
      draft: page!,
      rule: "draft-category",
      path: rendered.path,
      line,
      what: `A listing offers "${name.trim()}", a category that only drafts have`,
    }));
  });
}

function entryLeaks({ lister, definition, matches }: Listing): Leak[] {
  return matches.flatMap(({ item, shown }): Leak[] => {
    if (!item || !isDraftItem(item)) return [];
    const what = `${listingName(lister, definition)} shows it`;
    const { path } = lister.outputs[0];
    return [{ draft: item.page!, rule: "draft-in-listing", path, line: shown.line, what }];
  });
}

/** An empty listing's usual advice gives way to what is known of its contents. */
function withCause(inspection: Inspection, listing: Listing, fault: Violation): Violation {
  if (fault.rule !== "listing-empty") return fault;
  const [cause] = [...omissions(inspection, listing), ...absentNames(inspection, listing)];
  return { ...fault, fix: cause?.fix ?? fault.fix };
}

function checkPage(inspection: Inspection, lister: Page, rendered: OutputPage): ListingReport {
  const definitions = listingsOf(lister);
  const items = definitions.map((definition) => listingItems(inspection.site, lister, definition));
  const listings: Listing[] = [];
  const absent: Violation[] = [];
  for (const [index, definition] of definitions.entries()) {
    const name = listingName(lister, definition);
    const shown = rendered.listings.find(({ id }) => id === definition.id);
    if (definitions.some((other) => other !== definition && other.id === definition.id)) {
      inspection.note(`${name}: another listing on the page has the same id`);
    } else if (shown) {
      listings.push(listingOf(inspection, lister, definition, items[index], shown));
    } else {
      const fix = /^(website|book)$/.test(inspection.site.config.type)
        ? byteOrderMarkFix(lister) ?? RENDER_AGAIN
        : "Set `project.type` to `website`: Quarto makes no listings in other projects.";
      const place = { page: lister.source, file: inspection.output.nameOf(rendered.path) };
      absent.push({ rule: "listing-absent", message: `${name} is not on its page`, fix, ...place });
    }
  }
  const isOpenEnded = listings.some((listing) => listing.absent.length > 0);
  return {
    listings,
    faults: [
      ...absent,
      ...listings.flatMap((each) =>
        faultsOf(inspection, each, definitions.length === 1)
          .map((fault) => withCause(inspection, each, fault))
      ),
      ...feedFaults(inspection, lister, definitions, items.flat(), isOpenEnded),
    ],
    leaks: [...listings.flatMap(entryLeaks), ...categoryLeaks(rendered, listings)],
  };
}

function reportOn(inspection: Inspection, lister: Page): ListingReport[] {
  const [{ path, format }] = lister.outputs;
  const rendered = inspection.output.pages.get(path);
  if (!isWebPageFormat(format)) {
    inspection.note(`The listing of ${lister.source}: it is not rendered as a web page`);
    return [];
  }
  if (!rendered || rendered.isBlank || rendered.isRedirect) return [];
  try {
    return [checkPage(inspection, lister, rendered)];
  } catch (error) {
    const fault = { ...findingFrom(error, "source-unreadable"), page: lister.source };
    return [{ listings: [], leaks: [], faults: [fault] }];
  }
}

const checked = new WeakMap<Inspection, ListingReport>();

/** Compares every listing of every published page, and its feeds, with the sources, once. */
export function checkListings(inspection: Inspection): ListingReport {
  if (checked.has(inspection)) return checked.get(inspection)!;
  const reports = inspection.published
    .filter(({ metadata, language }) => metadata.listing && !language)
    .flatMap((lister) => reportOn(inspection, lister));
  return checked.set(inspection, {
    listings: reports.flatMap(({ listings }) => listings),
    faults: reports.flatMap(({ faults }) => faults),
    leaks: reports.flatMap(({ leaks }) => leaks),
  }).get(inspection)!;
}

export function listingFaults(inspection: Inspection): Violation[] {
  return checkListings(inspection).faults;
}
