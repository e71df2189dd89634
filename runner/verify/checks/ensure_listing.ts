import { z } from "zod";
import type { Check } from "../check.ts";
import { oneOrList } from "../values.ts";

export interface ListingWish {
  page?: string;
  id?: string;
  items?: string[];
  contains?: string | string[];
  excludes?: string | string[];
  count?: number;
}

const name = z.string().min(1);

const wish = z.strictObject({
  page: name.optional(),
  id: name.optional(),
  items: z.array(name).optional(),
  contains: oneOrList(name).optional(),
  excludes: oneOrList(name).optional(),
  count: z.int().min(0).optional(),
});

export const ensureListing: Check<ListingWish | ListingWish[] | "default"> = {
  name: "ensureListing",
  summary: "Every listing and feed of the site has the items that its settings ask for, in " +
    "order. `default` applies the built-in rules; `items` (exact and in order), `contains`, " +
    "`excludes` and `count` also pin the listing `id` of this page, or of `page`.",
  example: "{ id: latest, items: [posts/b.qmd, posts/a.qmd] }",
  schema: z.union([z.literal("default"), wish, z.array(wish)]),
  reads: "site",
  async run(value, output) {
    const { listingProblems } = await import("../site/listing_wishes.ts");
    return await listingProblems(value === "default" ? [] : value, output);
  },
};
