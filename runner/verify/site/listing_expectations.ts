import { didYouMean } from "../../base/did_you_mean.ts";
import type { DataPath } from "../../base/plain_data.ts";
import type { Output } from "../../model/output.ts";
import { listingsOf } from "../../project/listing/definitions.ts";
import type { Problem } from "../check.ts";
import { itemsOf } from "../values.ts";
import { checkSite } from "./check_site.ts";
import { noSuchPage, pageNamed, readingsOf, siteOf } from "./expectations.ts";
import { type Listing, siteListings } from "./facts/listings.ts";
import type { Inspection } from "./inspection.ts";
import type { Match } from "./listings/matching.ts";
import { RULES_OF_LISTINGS } from "./rules/of_checks.ts";

export interface ListingExpectation {
  page?: string;
  id?: string;
  items?: string[];
  contains?: string | string[];
  excludes?: string | string[];
  count?: number;
}

function findListing(
  seen: Inspection,
  asked: ListingExpectation,
  source: string,
): Listing | Problem {
  const { site } = seen;
  const lister = asked.page ? pageNamed(site, asked.page, source) : site.pages.get(source);
  if (!lister) return noSuchPage(site, asked.page ?? source);
  const ids = listingsOf(lister).map(({ id }) => id);
  const id = asked.id ?? (ids.length === 1 ? ids[0] : undefined);
  if (ids.length === 0) {
    return {
      message: `${lister.source} has no listing`,
      fix: "Name the listing's page in `page`.",
    };
  }
  if (id === undefined || !ids.includes(id)) {
    return {
      message: `${lister.source} has ${id ? `no listing "${id}"` : "several listings"}`,
      fix: didYouMean(id ?? "", ids) ?? `Set \`id\` to one of: ${ids.join(", ")}.`,
    };
  }
  return siteListings(seen).listings.find((each) =>
    each.lister === lister && each.definition.id === id
  ) ??
    { message: `The listing "${id}" of ${lister.source} is not in the output` };
}

/** The names by which a check can refer to an entry: its source, its link or its title. */
function namesOf({ pageAt }: Inspection, { item, shown }: Match): string[] {
  const page = item?.page ?? pageAt(shown.target ?? "");
  return [page?.source, shown.target, item?.fields.title, shown.title.trim()]
    .filter((name): name is string => typeof name === "string" && name !== "");
}

function unmet(
  seen: Inspection,
  asked: ListingExpectation,
  source: string,
  at: DataPath,
): Problem[] {
  const listing = findListing(seen, asked, source);
  if ("message" in listing) return [{ ...listing, path: at }];
  const { site } = seen;
  const { name } = listing;
  const entries = listing.matches.map((match) => namesOf(seen, match));
  const isNamed = (entry: string[], written: string): boolean => {
    const page = pageNamed(site, written, source);
    return (page ? [page.source] : [written, ...readingsOf(written, source)])
      .some((each) => entry.includes(each));
  };
  const has = (written: string): boolean => entries.some((entry) => isNamed(entry, written));
  const detail = `It has: ${entries.map(([first = "?"]) => first).join(", ") || "nothing"}`;
  const problems: Problem[] = [];
  const { items, count } = asked;
  const isExact = items?.length === entries.length &&
    items.every((written, index) => isNamed(entries[index], written));
  if (items && !isExact) {
    const message = `${name} should have exactly, in this order: ${items.join(", ") || "nothing"}`;
    problems.push({ message, detail, path: [...at, "items"] });
  }
  if (count !== undefined && count !== entries.length) {
    const message = `${name} should have ${count} items, but has ${entries.length}`;
    problems.push({ message, detail, path: [...at, "count"] });
  }
  for (const { item, path } of itemsOf(asked.contains, [...at, "contains"])) {
    if (!has(item)) problems.push({ message: `${name} lacks ${item}`, detail, path });
  }
  for (const { item, path } of itemsOf(asked.excludes, [...at, "excludes"])) {
    // A misspelt source would be absent from every listing.
    const isUnknown = /\.(qmd|r?md|ipynb)$/i.test(item) && !pageNamed(site, item, source) &&
      !readingsOf(item, source).some((each) => site.tree.has(each));
    if (has(item)) problems.push({ message: `${name} should not have ${item}`, detail, path });
    else if (isUnknown) problems.push({ ...noSuchPage(site, item), path });
  }
  return problems;
}

/** What `ensureListing` finds. */
export async function listingProblems(
  expected: ListingExpectation | ListingExpectation[],
  output: Output,
): Promise<Problem[]> {
  const { request, source } = siteOf(output, "ensureListing");
  const verdict = await checkSite({ ...request, rules: RULES_OF_LISTINGS });
  const seen = verdict.inspection;
  if (!seen) return verdict.findings;
  const problems = [
    ...itemsOf(expected).flatMap(({ item, path }) => unmet(seen, item, source, path)),
    ...verdict.findings,
  ];
  if (problems.length > 0 || siteListings(seen).listings.length > 0) return problems;
  const fix = "Add `listing` to a published page and render the site, or remove the check.";
  return [{ message: "The site's output has no listing to check", fix }];
}
