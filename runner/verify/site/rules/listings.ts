import { intentFaults } from "../listings/intent.ts";
import { listingFaults } from "../listings/listing_faults.ts";
import { error, type Section, warning } from "../rule.ts";

export const listings: Section = {
  "listing-absent": error("A listing that its page does not have", { find: listingFaults }),
  "listing-empty": error("A listing that shows nothing", {
    find: listingFaults,
    warnsIf: "it has a filter, or names no published page",
  }),
  "listing-item-missing": error("An item that a listing lacks", { find: listingFaults }),
  "listing-item-extra": error("An item that a listing should not have", {
    find: listingFaults,
    warnsIf: "the item's source is gone",
  }),
  "listing-item-doubled": error("An item that a listing shows twice", { find: listingFaults }),
  "listing-item-dead": error("An item that points at nothing", {
    find: listingFaults,
    warnsIf: "it is a download or a folder",
  }),
  "listing-order": error("Items that are out of order", {
    find: listingFaults,
    warnsIf: "an item has no valid value to sort by",
  }),
  "listing-contents-ignored": warning("Items that `contents` names and that Quarto leaves out", {
    find: intentFaults,
  }),
  "listing-contents-wider": warning("A pattern that also takes another folder's pages", {
    find: intentFaults,
  }),
  "listing-setting-ignored": warning("A `sort`, `exclude` or `feed` that Quarto does not obey", {
    find: intentFaults,
  }),
  "feed-absent": warning("A feed that was asked for and is not there", { find: listingFaults }),
  "feed-item-missing": error("An item that a feed lacks", { find: listingFaults }),
  "feed-item-extra": error("An item that a feed should not have", {
    find: listingFaults,
    warnsIf: "the item's source is gone",
  }),
  "feed-item-doubled": error("An item that a feed has twice", { find: listingFaults }),
  "feed-item-dead": error("A feed item that points at nothing", {
    find: listingFaults,
    warnsIf: "it is a download or a folder",
  }),
  "feed-order": error("Feed items that are not newest first", { find: listingFaults }),
};
