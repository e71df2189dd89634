import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../runner/base/text_file.ts";
import { ROOT, smoke } from "./command.ts";

export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const textOf = (page) => readText(join(ROOT, page));

/** The fenced examples of one language on a page of the manual. */
export function examples(page, language) {
  return [...textOf(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm)]
    .filter((block) => block[1] === language).map((block) => block[2]);
}

/** Runs the `$ quarto-smoke …` line of an example, and expects the lines under it to be printed. */
export async function replay(transcript, options) {
  const [call, ...lines] = transcript.split("\n");
  const result = await smoke(call.replace("$ quarto-smoke ", "").split(" "), options);
  assert.ok(result.stdout.includes(lines.join("\n")), `${call}\n${result.stdout}${result.stderr}`);
  return result;
}
