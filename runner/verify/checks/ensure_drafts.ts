import { z } from "zod";
import type { Check } from "../check.ts";
import type { PinnedPages } from "../site/expectations.ts";
import { oneOrList } from "../values.ts";

const paths = oneOrList(z.string().min(1)).optional();

export const ensureDrafts: Check<PinnedPages | "default"> = {
  name: "ensureDrafts",
  summary: "No draft of the site shows in its output, and every other page does. `default` " +
    "applies the built-in rules; `hidden` and `published` also pin pages to one side.",
  example: "{ hidden: [posts/exam.qmd], published: [posts/intro.qmd] }",
  schema: z.union([z.literal("default"), z.strictObject({ hidden: paths, published: paths })]),
  reads: "site",
  async run(value, output) {
    const { draftProblems } = await import("../site/draft_expectations.ts");
    return await draftProblems(value === "default" ? {} : value, output);
  },
};
