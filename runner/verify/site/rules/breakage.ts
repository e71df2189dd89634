import { aliasFaults } from "../breakage/aliases.ts";
import { deadLinkFaults } from "../breakage/dead_links.ts";
import { freezeFaults } from "../breakage/freeze.ts";
import { itemFaults } from "../breakage/items.ts";
import { unresolvedFaults } from "../breakage/unresolved.ts";
import { malformedIndexFaults } from "../breakage/malformed_indexes.ts";
import { renderLogFaults } from "../breakage/render_log.ts";
import { tracebackFaults } from "../breakage/tracebacks.ts";
import { type Section, warning } from "../rule.ts";

export const breakage: Section = {
  "link-dead": warning("A link or a redirect to nothing in the site", { find: deadLinkFaults }),
  "anchor-dead": warning("A link to an anchor or a slide that its page lacks", {
    find: deadLinkFaults,
  }),
  "image-missing": warning("An image that is not in the site", { find: deadLinkFaults }),
  "asset-missing": warning("A script, style sheet, video or frame that is not in the site", {
    find: deadLinkFaults,
  }),
  "unresolved-crossref": warning("A cross-reference that reads `?@fig-x`", {
    find: unresolvedFaults,
  }),
  "unresolved-citation": warning("A citation that reads `key?` or `[@key]`", {
    find: unresolvedFaults,
  }),
  "unresolved-variable": warning("A `var`, `meta` or `env` that has no value", {
    find: unresolvedFaults,
  }),
  "unknown-shortcode": warning("A shortcode that is shown as it was typed", {
    find: unresolvedFaults,
  }),
  "fence-raw": warning("A `:::` that is shown as text", { find: unresolvedFaults }),
  "traceback-shown": warning("An error from a cell that did not ask to show it", {
    find: tracebackFaults,
  }),
  "freeze-stale": warning("Frozen results from an older text of a page or its includes", {
    find: freezeFaults,
  }),
  "alias-clash": warning("An alias that another page has, or is at", { find: aliasFaults }),
  "card-link-empty": warning("A listing's card whose link is empty", { find: itemFaults }),
  "feed-item-untitled": warning("A feed item with no title", { find: itemFaults }),
  "feed-item-home": warning("A feed item that leads to the home page", { find: itemFaults }),
  "index-malformed": warning("A sitemap, feed or search index that its readers cannot use", {
    find: malformedIndexFaults,
  }),
  "render-warning": warning("Anything else that the render warned of", { find: renderLogFaults }),
};
