import { unlessUserError } from "../../../base/errors.ts";
import { isMapping } from "../../../base/plain_data.ts";
import { draftModeOf } from "../../../project/drafts.ts";
import { type ListingDefinition, listingsOf } from "../../../project/listing/definitions.ts";
import { type ListingItem, listingItems } from "../../../project/listing/items.ts";
import type { Page } from "../../../project/page.ts";
import type { Site } from "../../../project/site.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";

function markedItems(site: Site, lister: Page, listing: ListingDefinition): ListingItem[] {
  const isWritten = (each: unknown): boolean => isMapping(each) || /\.ya?ml$/i.test(String(each));
  if (!listing.contents?.some(isWritten)) return [];
  // The rules for listings report a file of items that cannot be read.
  const items = unlessUserError(() => listingItems(site, lister, listing)) ?? [];
  return items.filter(({ writtenIn, fields, page }) =>
    writtenIn && fields.draft === true && !page?.draft
  );
}

/** Items in YAML that say `draft: true`, which Quarto obeys only in a page's own front matter. */
export function draftItemFaults({ site, output, published }: Inspection): Violation[] {
  if (draftModeOf(site.config) === "visible") return [];
  return published.flatMap((lister) =>
    listingsOf(lister).flatMap((listing) => {
      const { path } = lister.outputs[0];
      const shown = output.pages.get(path)?.listings.find(({ id }) => id === listing.id);
      return markedItems(site, lister, listing).flatMap(({ fields, target, writtenIn }) => {
        const place = shown?.items.find(({ title }) => title.trim() === fields.title) ??
          shown?.links.find((link) => link.target === target);
        if (!place) return [];
        const name = String(fields.title ?? target);
        return [{
          rule: "draft-item-listed",
          subject: `${name}, ${writtenIn}`,
          message: `The listing shows "${name}", but ${writtenIn} marks it as a draft`,
          fix: "Quarto ignores `draft` in a listing's items. Give the listing " +
            "`exclude: {draft: true}`, or take the item out, and render again.",
          page: lister.source,
          file: output.nameOf(path),
          line: place.line,
        }];
      });
    })
  );
}
