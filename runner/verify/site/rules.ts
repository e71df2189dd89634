import type { Finding } from "../../base/finding.ts";

/** Every rule about drafts, pages and listings, with what it finds. The names are stable. */
export const SITE_RULES = {
  "draft-page": "a draft's page that is not blank",
  "draft-format": "a draft's output in another format",
  "draft-figure": "a figure that a draft's code made",
  "draft-resource": "a file that only drafts use",
  "draft-source": "a copy of a draft's source",
  "draft-redirect": "a redirect to a draft",
  "draft-linked": "a link to a draft from a published page",
  "draft-in-listing": "a draft in a listing or in `listings.json`",
  "draft-category": "a category in a listing that only a draft has",
  "draft-in-feed": "a draft in a feed",
  "draft-in-search": "a draft in `search.json`",
  "draft-in-sitemap": "a draft in `sitemap.xml`",
  "draft-in-llms": "a draft in `llms.txt`, or its `.llms.md`",
  "draft-text": "text that only a draft has, in any other file",
  "draft-list-unmatched": "an entry of `website.drafts` that names no page",
  "page-missing": "a published page, or one of its formats, that is not in the output",
  "page-blank": "a published page that is empty",
  "page-not-in-search": "a published page that `search.json` lacks",
  "page-not-in-sitemap": "a published page that `sitemap.xml` lacks",
  "page-not-in-llms": "a published page that `llms.txt` lacks",
  "page-orphaned": "a page whose source is gone",
  "page-future-date": "a published page with a `date` that is still to come",
  "listing-absent": "a listing that its page does not have",
  "listing-empty": "a listing that shows nothing",
  "listing-item-missing": "an item that a listing lacks",
  "listing-item-extra": "an item that a listing should not have",
  "listing-item-doubled": "an item that a listing shows twice",
  "listing-item-dead": "an item that points at nothing",
  "listing-order": "items that are out of order",
  "feed-absent": "a feed that was asked for and is not there",
  "feed-item-missing": "an item that a feed lacks",
  "feed-item-extra": "an item that a feed should not have",
  "feed-item-doubled": "an item that a feed has twice",
  "feed-item-dead": "a feed item that points at nothing",
  "feed-order": "feed items that are not newest first",
  "index-absent": "a search index, sitemap or `llms.txt` that was asked for and is not there",
  "output-unreadable": "a file of the output that cannot be read",
  "source-unreadable": "a page or a file of listing items that cannot be read",
} as const;

export type SiteRule = keyof typeof SITE_RULES;

/** Faults that leave nothing to check, so that no setting can switch them off. */
export type FatalRule = "site-config" | "site-output";

export interface SiteFinding extends Finding {
  rule: SiteRule | FatalRule;
  page: string;
}

export const RENDER_AGAIN = "Render the whole site again, with `quarto render` and no file name.";
