import { tableCheck } from "../table_check.ts";
import type { Verify } from "../types.ts";

/** Sources, relative to the project. */
interface PageLists {
  hidden?: string[];
  published?: string[];
}

interface ListingOptions {
  /** The source of the listing's page; `index.qmd` unless a document is rendered. */
  page?: string;
  id?: string;
  items?: string[];
  contains?: string[];
  excludes?: string[];
  count?: number;
}

/** No draft shows in the site's output, and the named pages are hidden or published as listed. */
export function ensureDrafts(pages?: PageLists): Verify {
  return tableCheck("ensureDrafts", pages ?? "default");
}

/** Every listing has the items that its settings ask for, and those named are as given. */
export function ensureListing(listings?: ListingOptions | ListingOptions[]): Verify {
  return tableCheck("ensureListing", listings ?? "default");
}

/**
 * The site matches its schedule. The test renders it as of `at`.
 *
 * @example
 * ```ts
 * testSite("course", [ensureSchedule({ at: "2027-02-01", hidden: ["notes/3.qmd"] })]);
 * ```
 */
export function ensureSchedule(moment?: PageLists & { at?: string }): Verify {
  return tableCheck("ensureSchedule", moment ?? "default");
}
