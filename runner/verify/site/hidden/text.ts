import { isDocument } from "../../../base/paths.ts";
import { valueAt } from "../../../base/plain_data.ts";
import { type Conditional, hiddenContentOf } from "../../../project/hidden/hidden_content.ts";
import { renderAgain } from "../advice.ts";
import { evidence, textMatches } from "../drafts/text_search.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";
import { type Exposure, mergeExposures } from "./exposure.ts";
import { wordsOf } from "./pieces.ts";
import { type PrintedTest, printedTest } from "./printed.ts";
import { type HiddenMatch, matchKey, shortPieceFinder } from "./short_pieces.ts";

const NOTEBOOK_VIEW = /[.-](embed-)?preview\.html$|\.(out|embed)\.ipynb$/;

/** Quarto embeds the page's own file, without its includes. */
function isInViewSource({ page: { metadata, source }, file }: Conditional): boolean {
  const tools = metadata["code-tools"];
  const isOn = Boolean(tools) && (valueAt(tools, "source") ?? true) === true;
  return file === source && (isOn || metadata["keep-source"] === true);
}

/** What to do about a leak that a fresh render would repeat. */
function fixOf(inspection: Inspection, hidden: Conditional, path: string): string | undefined {
  const { site, pageAt } = inspection;
  const again = `and ${renderAgain(inspection)}.`;
  const isForLlms = path.endsWith(".llms.md");
  if (isForLlms && hidden.condition.tests.get("when-format")?.includes("llms-txt")) {
    return "Beside `llms-txt`, Quarto ignores other conditions. Put them on a div of their own " +
      `around this one, ${again}`;
  }
  if ((isForLlms || path === hidden.page.outputs[0]?.path) && isInViewSource(hidden)) {
    return "View Source shows the whole source. Give the page `code-tools: {source: false}` and " +
      `no \`keep-source\`, or move what is hidden to an included file, ${again}`;
  }
  if (isForLlms) return undefined;
  if (hidden.page.outputs.some((output) => output.path === path)) return undefined;
  if (NOTEBOOK_VIEW.test(path) || path === hidden.file || path === hidden.page.source) {
    return "Quarto copies a source whole. Take away the `resources` entry, link or `embed` that " +
      `publishes it, ${again}`;
  }
  if (!site.tree.has(path) || (pageAt(path) && !isDocument(path))) return undefined;
  return `Keep ${path} out of the site: take away the \`resources\` entry or link that publishes ` +
    `it, ${again}`;
}

async function phraseMatches(
  inspection: Inspection,
  isPrinted: PrintedTest,
): Promise<Map<string, HiddenMatch>> {
  const matches = new Map<string, HiddenMatch>();
  for (const match of await textMatches(inspection)) {
    const { path, passage } = match;
    // If several pages hide this text, we blame the one that this file was made from.
    const own = passage.hidden.filter(({ page }) => page === inspection.pageAt(path));
    for (const hidden of own.length > 0 ? own : passage.hidden.slice(0, 1)) {
      if (matches.has(matchKey(hidden, path))) continue;
      const { quote, line } = evidence(inspection, match);
      if (isPrinted(hidden.page, wordsOf(quote))) continue;
      matches.set(matchKey(hidden, path), { hidden, path, line, quote: `…${quote}…` });
    }
  }
  return matches;
}

/** Hidden text and code, wherever the output has them. */
export async function hiddenTextFaults(inspection: Inspection): Promise<Violation[]> {
  const { pages } = hiddenContentOf(inspection.site);
  if (pages.size === 0) return [];
  const isPrinted = printedTest(inspection);
  const matches = await phraseMatches(inspection, isPrinted);
  const addShort = shortPieceFinder(inspection, isPrinted);
  for (const page of pages.values()) await addShort(page, matches);
  const exposures = [...matches.values()].map(({ hidden, path, line, quote }): Exposure => {
    const what = `Hidden text ("${quote}") is published`;
    const fix = fixOf(inspection, hidden, path);
    return { hidden, rule: "hidden-text", subject: quote, path, line, what, fix };
  });
  return mergeExposures(inspection, exposures);
}
