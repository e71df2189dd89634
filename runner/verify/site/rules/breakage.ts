import { aliasFaults } from "../breakage/aliases.ts";
import { deadLinkFaults } from "../breakage/dead_links.ts";
import { freezeFaults } from "../breakage/freeze.ts";
import { itemFaults } from "../breakage/items.ts";
import { malformedIndexFaults } from "../breakage/malformed_indexes.ts";
import { renderLogFaults } from "../breakage/render_log.ts";
import { tracebackFaults } from "../breakage/tracebacks.ts";
import { unresolvedFaults } from "../breakage/unresolved.ts";
import { foundBy, type Section, warning } from "../rule.ts";

export const breakage: Section = {
  ...foundBy(deadLinkFaults, {
    "link-dead": warning("A link or a redirect to nothing in the site"),
    "anchor-dead": warning("A link to an anchor or a slide that its page lacks"),
    "image-missing": warning("An image that is not in the site"),
    "asset-missing": warning("A script, style sheet, video or frame that is not in the site"),
  }),
  ...foundBy(unresolvedFaults, {
    "unresolved-crossref": warning("A cross-reference that reads `?@fig-x`"),
    "unresolved-citation": warning("A citation that reads `key?` or `[@key]`"),
    "unresolved-variable": warning("A `var`, `meta` or `env` that has no value"),
    "unknown-shortcode": warning("A shortcode that is shown as it was typed"),
    "fence-raw": warning("A `:::` that is shown as text"),
  }),
  "traceback-shown": warning("An error from a cell that did not ask to show it", {
    find: tracebackFaults,
  }),
  "freeze-stale": warning("Frozen results from an older text of a page or its includes", {
    find: freezeFaults,
  }),
  "alias-clash": warning("An alias that another page has, or is at", { find: aliasFaults }),
  ...foundBy(itemFaults, {
    "card-link-empty": warning("A listing's card whose link is empty"),
    "feed-item-untitled": warning("A feed item with no title"),
    "feed-item-home": warning("A feed item that leads to the home page"),
  }),
  "index-malformed": warning("A sitemap, feed or search index that its readers cannot use", {
    find: malformedIndexFaults,
  }),
  "render-warning": warning("Anything else that the render warned of", { find: renderLogFaults }),
};
