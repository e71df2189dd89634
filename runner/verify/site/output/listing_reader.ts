import type { Link, OutputPage, ShownItem, ShownListing, TagAttributes } from "./page.ts";

/** Collects a page's listings from a stream of tags. `depth` counts the open elements. */
export interface ListingReader {
  isInside(): boolean;
  open(attributes: TagAttributes, depth: number, line: () => number, link?: Link): void;
  text(text: string): void;
  close(depth: number): void;
}

const ITEM_LINK = /(^| )(title|filename|listing-[\w.-]+)( |$)/;

function newItem(attributes: TagAttributes, line: number): ShownItem {
  const values = Object.entries(attributes).flatMap(([name, value]) => {
    const field = /^data-listing-(.+)-sort$/.exec(name)?.[1];
    return field && /^(-?[\d.]+|NaN)$/.test(value) ? [[field, Number(value)]] : [];
  });
  return { line, title: "", text: "", values: Object.fromEntries(values) };
}

export function listingReader(page: OutputPage): ListingReader {
  let listing: ShownListing | undefined;
  let item: ShownItem | undefined;
  let isTable = false;
  let category: OutputPage["categories"][number] | undefined;
  /** The depth at which each part was opened, or 0 outside it. */
  const at = { listing: 0, item: 0, title: 0, category: 0, count: 0 };
  return {
    isInside: () => at.listing > 0,
    open(attributes, depth, line, link): void {
      const { id = "", class: classes = "" } = attributes;
      if (!listing && id.startsWith("listing-") && classes.includes("quarto-listing")) {
        listing = { id: id.slice("listing-".length), line: line(), items: [], links: [] };
        page.listings.push(listing);
        at.listing = depth;
        isTable = classes.includes("quarto-listing-container-table");
      } else if (classes === "category" && attributes["data-category"]) {
        page.categories.push(category = { name: "", line: line() });
        at.category = depth;
      } else if (category && classes === "quarto-category-count") at.count = depth;
      if (!listing) return;
      if (attributes["data-index"] !== undefined) {
        listing.items.push(item = newItem(attributes, line()));
        at.item = depth;
      }
      if (link) listing.links.push(link);
      // An item with no path still has its anchors, and any link after them is in its description.
      if (item && item.target === undefined && attributes.href === "") item.hasEmptyLink = true;
      // A table's cells can hold any links; elsewhere, old versions give the item's own no class.
      if (item && link && !item.hasEmptyLink && (!isTable || ITEM_LINK.test(classes))) {
        item.target ??= link.target;
      }
      if (item && !at.title && /(^| )listing-title( |$)/.test(classes)) at.title = depth;
    },
    text(text): void {
      if (category && !at.count) category.name = (category.name + text).trimStart();
      if (item && at.title) item.title += text;
      if (item && item.target === undefined) item.text += text;
    },
    close(depth): void {
      if (depth === at.title) at.title = 0;
      if (depth === at.count) at.count = 0;
      if (depth === at.category) {
        category = undefined;
        at.category = 0;
      }
      if (depth === at.item) {
        item = undefined;
        at.item = 0;
      }
      if (depth === at.listing) {
        listing = undefined;
        at.listing = 0;
      }
    },
  };
}
