import { DomUtils, parseDocument } from "htmlparser2";
import { remembered } from "../../../base/remembered.ts";
import { readText } from "../../../base/text_file.ts";
import type { Page } from "../../../project/page.ts";
import type { Inspection } from "../inspection.ts";
import { wordsOf } from "./pieces.ts";

const CELL_OUTPUT = /(^| )cell-output(-display)?( |$)/;

/** Whether a page's cells have printed some words, as `wordsOf` gives them. */
export type PrintedTest = (page: Page, words: string) => boolean;

/** A solution often quotes what a published cell prints, and no source shows that to be public. */
export function printedTest({ output }: Inspection): PrintedTest {
  const printedIn = remembered((path) => {
    if (!output.pages.has(path)) return "";
    const { children } = parseDocument(readText(output.files.get(path)!));
    return DomUtils.findAll(({ attribs }) => CELL_OUTPUT.test(attribs.class ?? ""), children)
      .map((cell) => DomUtils.filter(DomUtils.isText, cell).map(DomUtils.textContent).join(" "))
      // A cell that prints the page's source does give it away.
      .filter((text) => !/content-(visible|hidden)/.test(text)).map(wordsOf).join("\n");
  });
  return (page, words) => printedIn(page.outputs[0]?.path ?? "").includes(words);
}
