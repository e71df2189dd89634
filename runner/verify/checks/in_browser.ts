import { z } from "zod";
import type { PageFault } from "../browser/faults.ts";
import { VIEW } from "../browser/view.ts";
import type { Check, Problem } from "../check.ts";
import {
  conditionsOf,
  flag,
  ignored,
  itemsOf,
  lintPair,
  oneOrList,
  pairOf,
  regex,
  switchValue,
} from "../values.ts";

const options = VIEW.extend({
  elements: pairOf(z.string()),
  accessibility: z.union([flag, z.strictObject({ ignore: oneOrList(z.string()) })]),
  ignore: oneOrList(regex.pipe(z.string().min(1))),
}).partial();

type Options = z.infer<typeof options>;

function problemOf({ file, line, isDoubtful, ...fault }: PageFault): Problem {
  const message = file ? `${fault.message}, at ${file}:${line}` : fault.message;
  const subject = file ? `${fault.subject}, at ${file}:${line}` : fault.subject;
  return { ...fault, subject, message, severity: isDoubtful ? "warning" : "error" };
}

export const ensureInBrowser: Check<boolean | Options> = {
  name: "ensureInBrowser",
  summary:
    "Loads the page in your Chrome, Chromium or Edge, and fails on an uncaught exception or " +
    "a failed local request. Write `default`, or give options. `elements` takes two lists of " +
    "selectors, which are checked after scripts have run. [In a browser](browser.md) explains " +
    "`click`, `press`, `viewport`, `dark`, `accessibility` and `ignore`.",
  example: `click: "#tabset-1-2-tab"
elements: [["#tabset-1-2.active"], [".error"]]`,
  schema: z.union([switchValue, options], { error: "Expected default or a mapping" }),
  reads: "output",
  extensions: ["html"],
  lint(value) {
    if (!value) {
      return [ignored("With `false`, the browser", [], "Write `default`, or remove the check.")];
    }
    return value !== true && value.elements ? lintPair(value.elements, ["elements"]) : [];
  },
  async run(value, output, { browser, onUnchecked }) {
    if (!value) return [];
    const { elements = [[]], accessibility, ignore, ...view }: Options = value === true
      ? {}
      : value;
    const browsing = await import("../browser/mod.ts");
    const place = browsing.servedWith(output);
    await using visit = await browsing.visit(await browser(), place, view);
    const problems = await browsing.act(view, visit);
    browsing.assertStillLocal(visit);
    const isReady = problems.length === 0;
    if (isReady) {
      problems.push(...await browsing.unmetElements(conditionsOf(elements, ["elements"]), visit));
    }
    const { faults, excused } = await browsing.faultsOf(visit);
    if (isReady && accessibility) {
      const rules = accessibility === true
        ? []
        : itemsOf(accessibility.ignore, ["accessibility", "ignore"]);
      problems.push(...await browsing.accessibilityProblems(rules, visit));
    }
    for (const what of [...browsing.blockedRequestNotes(visit.refused, place.served), ...excused]) {
      onUnchecked?.(what);
    }
    const isWanted = ({ message }: Problem): boolean =>
      !itemsOf(ignore).some(({ item }) => new RegExp(item).test(message));
    return [...faults.map(problemOf).filter(isWanted), ...problems];
  },
};
