import type { Page } from "playwright-core";
import { UserError } from "../../base/errors.ts";
import { count } from "../../base/phrases.ts";
import type { Problem } from "../check.ts";
import { firstFew, shorten } from "../excerpt.ts";
import type { Condition } from "../values.ts";
import type { Visit } from "./visit.ts";

const START_TAGS = `(selector) => {
  try {
    return [...document.querySelectorAll(selector)].map((each) => each.outerHTML.split(">")[0] + ">");
  } catch {
    return null;
  }
}`;

/** The start tag of each element that a selector matches, as the browser reads that selector. */
export async function select(page: Page, selector: string): Promise<string[]> {
  const tags = await page.evaluate<string[] | null>(`(${START_TAGS})(${JSON.stringify(selector)})`);
  if (tags) return tags.map((tag) => shorten(tag));
  throw new UserError(`Invalid CSS selector "${selector}": the browser does not accept it`);
}

export async function unmetElements(conditions: Condition[], visit: Visit): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const { item, wanted, path } of conditions) {
    const found = await select(visit.page, item);
    if (wanted === found.length > 0) continue;
    problems.push({
      path,
      id: "element-count",
      subject: item,
      message:
        `Expected ${wanted ? "an" : "no"} element matching "${item}" in ${visit.path} once ` +
        `its scripts had run, but found ${wanted ? "none" : count(found.length, "element")}`,
      detail: firstFew(found) || undefined,
    });
  }
  return problems;
}
