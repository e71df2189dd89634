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
  summary: "Checks that every listing and feed of the site has the items that its settings ask " +
    "for, in order. Write `default`, or also say what one listing must show: `items` (exactly " +
    "these, in order), `contains`, `excludes` or `count`. `id` names the listing, and `page` " +
    "its page if that is not this one.",
  example: "{ id: latest, items: [posts/b.qmd, posts/a.qmd] }",
  schema: z.union([z.literal("default"), expectation, z.array(expectation)]),
  reads: "site",
  async run(value, output) {
    const { listingProblems } = await import("../site/listing_expectations.ts");
    return await listingProblems(value === "default" ? [] : value, output);
  },
};
