import { count } from "../base/phrases.ts";
import type { LintContext, Problem } from "./check.ts";
import { firstFew } from "./excerpt.ts";
import type { HtmlPage } from "./html.ts";
import type { Located } from "./values.ts";

/** Markdown and XML can hold HTML, and quarto-cli lets selectors look in them. */
export const MARKUP = ["html", "md", "xml"];

/** Kept, because even a repeated `import()` costs more than checking a selector. */
let syntax: typeof import("./selector_syntax.ts") | undefined;

export async function lintSelectors(
  selectors: Located[],
  { extension = "html" }: LintContext,
): Promise<Problem[]> {
  const { closed, readSelector, selectorError } = syntax ??= await import("./selector_syntax.ts");
  const problems = selectors.flatMap(({ item, path }): Problem[] => {
    const about = { path, subject: item };
    const error = selectorError(item);
    if (error) {
      return [{
        ...about,
        id: "invalid-selector",
        message: `Invalid CSS selector "${item}": ${error}`,
      }];
    }
    const [part] = readSelector(item).unmatchable;
    if (part) {
      const message = `Nothing in a file matches ${part}, so "${item}" may check less than it says`;
      return [{ ...about, id: "unmatchable-selector", severity: "warning", message }];
    }
    const message = `This selector is not closed, and is read as ${closed(item)}`;
    if (closed(item) === item) return [];
    return [{ path, id: "unclosed-selector", subject: closed(item), severity: "warning", message }];
  });
  if (extension === "html") return problems;
  const message = `The output is a .${extension} file, in which selectors see only literal tags`;
  const subject = `.${extension}`;
  return [...problems, { id: "wrong-format", subject, severity: "warning", message }];
}

/** Says what a selector matches, when that is not the number that was expected. */
export async function wrongCount(
  expected: string,
  { item, path }: Located,
  page: HtmlPage,
): Promise<Problem> {
  const { describe } = await import("./html.ts");
  const { nearestElements } = await import("./nearest_elements.ts");
  const found = page.select(item);
  const actual = found.length > 0 ? count(found.length, "element") : "none";
  return {
    path,
    id: "element-count",
    subject: item,
    message: `Expected ${expected} matching "${item}" in ${page.name}, but found ${actual}`,
    detail: found.length > 0 ? firstFew(found.map(describe)) : nearestElements(item, page),
  };
}
