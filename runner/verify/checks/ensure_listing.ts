import { z } from "zod";
import type { Check } from "../check.ts";
import type { ListingExpectation } from "../site/listing_expectations.ts";
import { oneOrList } from "../values.ts";

const name = z.string().min(1);

const expectation = z.strictObject({
  page: name.optional(),
  id: name.optional(),
  items: z.array(name).optional(),
  contains: oneOrList(name).optional(),
  excludes: oneOrList(name).optional(),
  count: z.int().min(0).optional(),
});

export const ensureListing: Check<ListingExpectation | ListingExpectation[] | "default"> = {
  name: "ensureListing",
  summary: "Every listing and feed of the site has the items that its settings ask for, in " +
    "order. `default` applies the built-in rules; `items` (exact and in order), `contains`, " +
    "`excludes` and `count` also pin the listing `id` of this page, or of `page`.",
  example: "{ id: latest, items: [posts/b.qmd, posts/a.qmd] }",
  schema: z.union([z.literal("default"), expectation, z.array(expectation)]),
  reads: "site",
  async run(value, output) {
    const { listingProblems } = await import("../site/listing_expectations.ts");
    return await listingProblems(value === "default" ? [] : value, output);
  },
};
