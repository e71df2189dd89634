import { z } from "zod";
import type { Check } from "../check.ts";
import type { PinnedPages } from "../site/expectations.ts";
import { oneOrList } from "../values.ts";

const paths = oneOrList(z.string().min(1)).optional();

export const ensureDrafts: Check<PinnedPages | "default"> = {
  name: "ensureDrafts",
  summary: "Checks that no draft shows in the site's output, and that every other page does. " +
    "Write `default`, or also list pages that must be `hidden` or `published`.",
  example: "{ hidden: [posts/exam.qmd], published: [posts/intro.qmd] }",
  schema: z.union([z.literal("default"), z.strictObject({ hidden: paths, published: paths })]),
  reads: "site",
  async run(value, output) {
    const { draftProblems } = await import("../site/draft_expectations.ts");
    return await draftProblems(value === "default" ? {} : value, output);
  },
};
