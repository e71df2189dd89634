import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { AxeResults, RunOptions } from "axe-core";
import { didYouMean } from "../../base/did_you_mean.ts";
import { count } from "../../base/phrases.ts";
import type { Problem } from "../check.ts";
import { firstFew, shorten } from "../excerpt.ts";
import type { Located } from "../values.ts";
import type { Visit } from "./visit.ts";

const LEVELS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"];
const MOST_ELEMENTS = 50;

/** Checks a page against the WCAG 2.1 rules of levels A and AA that axe-core can test. */
export async function accessibilityProblems(
  ignored: Located[],
  { page }: Visit,
): Promise<Problem[]> {
  const source = readFileSync(
    createRequire(import.meta.url).resolve("axe-core/axe.min.js"),
    "utf8",
  );
  // With `define` hidden, the script leaves a page's own module loader alone.
  await page.evaluate(`((define) => {${source}\n})()`);
  const rules = await page.evaluate<string[]>("axe.getRules().map((rule) => rule.ruleId)");
  const unknown = ignored.filter(({ item }) => !rules.includes(item)).map(({ item, path }) => ({
    path,
    id: "unknown-axe-rule",
    subject: item,
    message: `axe-core has no rule named "${item}"`,
    fix: didYouMean(item, rules),
  }));
  if (unknown.length > 0) return unknown;
  const options: RunOptions = {
    runOnly: LEVELS,
    rules: Object.fromEntries(ignored.map(({ item }) => [item, { enabled: false }])),
    resultTypes: ["violations"],
    iframes: false,
    preload: false,
  };
  const violations = await page.evaluate<AxeResults["violations"]>(
    `axe.run(${JSON.stringify(options)}).then((results) => results.violations)`,
  );
  return violations.map(({ id, help, helpUrl, nodes }) => ({
    path: ["accessibility"],
    id: "accessibility",
    subject: id,
    message: `${count(nodes.length, "element")} broke the accessibility rule ${id}: ${help}`,
    detail: firstFew(
      nodes.map(({ target, html }) => `${target.join(" ")}  ${shorten(html.replace(/\s+/g, " "))}`),
      MOST_ELEMENTS,
    ),
    fix: `See ${helpUrl.replace(/\?.*/, "")}, or write \`accessibility: { ignore: [${id}] }\`.`,
  }));
}
