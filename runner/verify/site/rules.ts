import type { Finding } from "../../model/finding.ts";

/** Every rule about drafts, pages and listings. The names are stable; the manual explains each. */
export const SITE_RULES = [
  "draft-page",
  "draft-format",
  "draft-figure",
  "draft-resource",
  "draft-source",
  "draft-redirect",
  "draft-linked",
  "draft-in-listing",
  "draft-category",
  "draft-in-feed",
  "draft-in-search",
  "draft-in-sitemap",
  "draft-in-llms",
  "draft-text",
  "draft-list-unmatched",
  "page-missing",
  "page-blank",
  "page-not-in-search",
  "page-not-in-sitemap",
  "page-not-in-llms",
  "page-orphaned",
  "page-future-date",
  "listing-absent",
  "listing-empty",
  "listing-item-missing",
  "listing-item-extra",
  "listing-item-doubled",
  "listing-item-dead",
  "listing-order",
  "feed-absent",
  "feed-item-missing",
  "feed-item-extra",
  "feed-item-doubled",
  "feed-item-dead",
  "feed-order",
  "index-absent",
  "output-unreadable",
  "source-unreadable",
] as const;

export type SiteRule = typeof SITE_RULES[number];

/** Faults that leave nothing to check, so that no setting can switch them off. */
export type FatalRule = "site-config" | "site-output";

export interface SiteFinding extends Finding {
  rule: SiteRule | FatalRule;
  page: string;
}

export const RENDER_AGAIN = "Render the whole site again, with `quarto render` and no file name.";
