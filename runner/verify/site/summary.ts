import type { Finding } from "../../model/finding.ts";
import type { PagePlaces, SiteSummary } from "../../model/report.ts";
import type { Page } from "../../project/page.ts";
import { isHidden } from "../../project/site.ts";
import { withoutExtension } from "../../project/site_paths.ts";
import { siteListings } from "./facts/listings.ts";
import type { Inspection } from "./inspection.ts";

/** Each place, in the order shown, with the rules about it. */
const PLACES: [string, RegExp][] = [
  ["page", /^(draft-page|page-missing|page-blank|schedule-early|schedule-overdue)$/],
  ["listing", /^(draft-in-listing|draft-category|listing-item-missing)$/],
  ["feed", /^(draft-in-feed|feed-item-missing)$/],
  ["search", /-in-search$/],
  ["sitemap", /-in-sitemap$/],
  ["llms", /-in-llms$/],
  ["links", /^draft-(linked|redirect)$/],
  ["files", /^draft-(format|figure|resource|source|text)$/],
  ["hidden content", /^hidden-/],
];

const INDEXES = ["search.json", "sitemap.xml", "llms.txt"];

/** Where the output shows each page, and where it should not or fails to. */
export function summaryOf(
  inspection: Inspection,
  findings: Finding[],
): Omit<SiteSummary, "unchecked"> {
  const { site, output, pageAt } = inspection;
  const { listings } = siteListings(inspection);
  const rows = new Map<string | undefined, PagePlaces>();
  const used = new Set(["page"]);
  for (const page of site.pages.values()) {
    rows.set(page.source, { page: page.source, draft: isHidden(page), places: {} });
  }
  const show = (place: string, page?: Page): void => {
    used.add(place);
    if (page) rows.get(page.source)!.places[place] = "shown";
  };
  for (const page of site.pages.values()) {
    const path = page.outputs[0]?.path;
    if (output.files.has(path) && !output.pages.get(path)?.isBlank) show("page", page);
  }
  for (const { item } of listings.flatMap(({ matches }) => matches)) show("listing", item?.page);
  for (const [path, entries] of output.indexes) {
    for (const { target } of entries) {
      show(INDEXES.includes(path) ? withoutExtension(path) : "feed", pageAt(target));
    }
  }
  for (const { path, links } of output.pages.values()) {
    const from = pageAt(path);
    for (const { target, region } of from && !isHidden(from) ? links : []) {
      const to = region === "listing" ? undefined : pageAt(target);
      if (to && to !== from) show("links", to);
    }
  }
  for (const { rule, page, severity } of findings) {
    const row = rows.get(page);
    const place = PLACES.find(([, rules]) => rules.test(rule))?.[0];
    if (!row || !place || severity !== "error") continue;
    used.add(place);
    row.places[place] = row.draft || rule.startsWith("hidden-") ? "leaked" : "missing";
  }
  return {
    places: PLACES.map(([place]) => place).filter((place) => used.has(place)),
    pages: [...rows.values()],
  };
}
