import { z } from "zod";
import { count } from "../../base/phrases.ts";
import { asList } from "../../base/plain_data.ts";
import type { Check, Problem } from "../check.ts";
import { unmetPatterns } from "../patterns.ts";
import { lintSelectors, MARKUP, wrongCount } from "../selectors.ts";
import {
  conditionsOf,
  itemsOf,
  lintEmpty,
  lintPair,
  matchConditions,
  oneOrList,
  type Pair,
  pairOf,
  regex,
} from "../values.ts";

export const ensureHtmlElements: Check<Pair<string>> = {
  name: "ensureHtmlElements",
  summary: "Every CSS selector in the first list must match an element, and none in the second.",
  example: `- ["h1.title", "figure > img[alt]"]
- [".quarto-unresolved-ref"]`,
  schema: pairOf(z.string()),
  reads: "output",
  extensions: MARKUP,
  lint: async (
    pair,
    context,
  ) => [...lintPair(pair), ...await lintSelectors(conditionsOf(pair), context)],
  async run(pair, output) {
    const page = (await import("../html.ts")).pageOf(output);
    const unmet = conditionsOf(pair).filter(({ item, wanted }) =>
      wanted !== page.select(item).length > 0
    );
    return Promise.all(
      unmet.map((condition) =>
        wrongCount(condition.wanted ? "an element" : "no element", condition, page)
      ),
    );
  },
};

const contents = z.strictObject({
  selectors: z.array(z.string()),
  matches: z.array(regex).optional(),
  noMatches: z.array(regex).nullish(),
});

export const ensureHtmlElementContents: Check<z.infer<typeof contents>> = {
  name: "ensureHtmlElementContents",
  summary: "Checks the text of the first element that each selector matches. Every regex in " +
    "`matches` must match, and none in `noMatches`. A selector that matches nothing fails.",
  example: `selectors: ["figcaption"]
matches: ['^Figure\\s1']
noMatches: ["TODO"]`,
  schema: contents,
  reads: "output",
  extensions: MARKUP,
  lint: async ({ selectors }, context) => [
    ...lintEmpty(selectors),
    ...await lintSelectors(itemsOf(selectors, ["selectors"]), context),
  ],
  async run({ selectors, matches, noMatches }, output) {
    const { pageOf, textOf } = await import("../html.ts");
    const page = pageOf(output);
    const conditions = matchConditions({ matches, noMatches });
    const problems: Problem[] = [];
    for (const selector of itemsOf(selectors, ["selectors"])) {
      const [element] = page.select(selector.item);
      const name = `the first "${selector.item}" of ${page.name}`;
      if (element) problems.push(...unmetPatterns(conditions, { name, text: textOf(element) }, ""));
      else problems.push(await wrongCount("an element", selector, page));
    }
    return problems;
  },
};

const tallies = z.strictObject({
  selectors: oneOrList(z.string()),
  counts: oneOrList(z.int().min(0)),
});

export const ensureHtmlElementCount: Check<z.infer<typeof tallies>> = {
  name: "ensureHtmlElementCount",
  summary: "Counts elements. The first selector must match as many as the first count says, and " +
    "so on. Both keys take one value or a list.",
  example: `selectors: ["h2", "table"]
counts: [3, 1]`,
  schema: tallies,
  reads: "output",
  extensions: MARKUP,
  async lint(value, context) {
    const selectors = itemsOf(value.selectors, ["selectors"]);
    const counts = asList(value.counts);
    if (selectors.length === counts.length) {
      return [...lintEmpty(selectors), ...await lintSelectors(selectors, context)];
    }
    const message = `Found ${count(selectors.length, "selector")} but ${
      count(counts.length, "count")
    }`;
    return [{ path: ["counts"], message, fix: "Give one count for each selector." }];
  },
  async run(value, output) {
    const page = (await import("../html.ts")).pageOf(output);
    const counts = asList(value.counts);
    return Promise.all(
      itemsOf(value.selectors, ["selectors"]).flatMap((selector, index) =>
        page.select(selector.item).length === counts[index]
          ? []
          : [wrongCount(count(counts[index], "element"), selector, page)]
      ),
    );
  },
};
