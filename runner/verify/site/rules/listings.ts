import { intentFaults } from "../listings/intent.ts";
import { listingFaults } from "../listings/listing_faults.ts";
import { error, foundBy, type Section, warning } from "../rule.ts";

export const listings: Section = {
  ...foundBy(listingFaults, {
    "listing-absent": error("A listing that its page does not have"),
    "listing-empty": error("A listing that shows nothing", {
      warnsIf: "it has a filter, or names no published page",
    }),
    "listing-item-missing": error("An item that a listing lacks"),
    "listing-item-extra": error("An item that a listing should not have", {
      warnsIf: "the item's source is gone",
    }),
    "listing-item-doubled": error("An item that a listing shows twice"),
    "listing-item-dead": error("An item that points at nothing", {
      warnsIf: "it is a download or a folder",
    }),
    "listing-order": error("Items that are out of order", {
      warnsIf: "an item has no valid value to sort by",
    }),
  }),
  ...foundBy(intentFaults, {
    "listing-contents-ignored": warning("Items that `contents` names and that Quarto leaves out"),
    "listing-contents-wider": warning("A pattern that also takes another folder's pages"),
    "listing-setting-ignored": warning("A `sort`, `exclude` or `feed` that Quarto does not obey"),
  }),
  ...foundBy(listingFaults, {
    "feed-absent": warning("A feed that was asked for and is not there"),
    "feed-item-missing": error("An item that a feed lacks"),
    "feed-item-extra": error("An item that a feed should not have", {
      warnsIf: "the item's source is gone",
    }),
    "feed-item-doubled": error("An item that a feed has twice"),
    "feed-item-dead": error("A feed item that points at nothing", {
      warnsIf: "it is a download or a folder",
    }),
    "feed-order": error("Feed items that are not newest first"),
  }),
};
