// The rules that each site check applies. They are spelt out, so that a document whose check passes
// today is neither slowed nor failed by a rule that is added later.
import { SCHEDULE_RULES } from "../../../project/schedule/rules.ts";

const UNREADABLE = ["source-unreadable", "output-unreadable"];
const TIMELINESS = ["schedule-early", "schedule-overdue"];
const LISTED_DRAFTS = ["draft-in-listing", "draft-in-feed", "draft-category"];

// deno-fmt-ignore
export const RULES_OF_DRAFTS: string[] = [
  "draft-page", "draft-format", "draft-figure", "draft-resource", "draft-source",
  "draft-redirect", "draft-linked", "draft-in-search", "draft-in-sitemap", "draft-in-llms",
  "draft-text", "draft-list-unmatched", "page-missing", "page-blank", "page-orphaned",
  "page-not-in-search", "page-not-in-sitemap", "page-not-in-llms", "page-future-date",
  "index-absent", ...LISTED_DRAFTS, ...TIMELINESS, ...UNREADABLE,
];

// deno-fmt-ignore
export const RULES_OF_LISTINGS: string[] = [
  "listing-absent", "listing-empty", "listing-item-missing", "listing-item-extra",
  "listing-item-doubled", "listing-item-dead", "listing-order", "feed-absent", "feed-order",
  "feed-item-missing", "feed-item-extra", "feed-item-doubled", "feed-item-dead",
  ...LISTED_DRAFTS, ...UNREADABLE,
];

// deno-fmt-ignore
export const RULES_OF_SCHEDULE: string[] = [
  ...Object.keys(SCHEDULE_RULES),
  "schedule-sidebar", "schedule-kept-files", ...TIMELINESS, ...UNREADABLE,
];
