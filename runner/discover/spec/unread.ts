import { lineAt } from "../../base/line_finder.ts";
import { valueAt } from "../../base/plain_data.ts";
import { isScript, scriptStyle } from "../../base/script.ts";
import { readText } from "../../base/text_file.ts";
import { CLOSES_YAML, OPENS_YAML } from "../../document/blocks.ts";
import { elementsOf, replaceRanges } from "../../document/element.ts";
import type { SourceDocument } from "../../document/source.ts";
import type { Finding } from "../../model/finding.ts";
import { frontMatterAdvice, specLineOf } from "./script_spec.ts";

const SPEC_KEY = /^\s*["']?_quarto["']?\s*:/;
const LIKE_A_FENCE = /^[\s\u200b\ufeff]*([-–—]{2,}|[–—])/;

function unread(file: string, line: number, cause: string, fix: string): Finding {
  const message = `The expectations under _quarto were not read: ${cause}`;
  return { rule: "unread-spec", severity: "error", message, fix, file, line };
}

/** Why the lines around `_quarto:` are not front matter, and the remedy. */
function causeAt(lines: string[], index: number): [string, string] {
  const open = lines.findLastIndex((line, at) => at < index && LIKE_A_FENCE.test(line));
  if (open === -1) return ["no --- opens the front matter", "Put a line of --- before it."];
  if (/^\s+---/.test(lines[open])) {
    return ["the opening --- is indented", "Start it at the left margin."];
  }
  if (!OPENS_YAML.test(lines[open])) {
    return ["the opening line is not exactly ---", "Write three plain hyphens, and nothing else."];
  }
  if (!lines[open + 1].trim()) {
    return ["a blank line follows the opening ---", "Remove the blank line."];
  }
  if (lines[open - 1]?.trim()) {
    return ["there is text just above the opening ---", "Remove it, or put a blank line after it."];
  }
  if (lines.slice(index).some((line) => CLOSES_YAML.test(line))) {
    return ["the block is not a YAML mapping", "Write each line as `key: value`."];
  }
  return ["the front matter is never closed", "End it with a line of ---, at the left margin."];
}

/** A `_quarto:` among the prose. In code, fenced or indented, and in comments it is only an example. */
function inProse({ body, markdown, file, fileLine }: SourceDocument): Finding[] {
  if (!body.includes("_quarto")) return [];
  // A document that starts with indented code has more likely had its front matter indented.
  const first = markdown.text.search(/\S/);
  const examples = elementsOf(markdown, "yaml", "cell", "code block", "raw", "comment")
    .filter(({ kind, content }) => kind !== "code block" || content.start > first);
  const lines = replaceRanges(markdown.text, examples).split("\n");
  const index = lines.findIndex((line) => SPEC_KEY.test(line));
  return index === -1 ? [] : [unread(file, fileLine(index + 1), ...causeAt(lines, index))];
}

function inNotebookOnly({ path, file, notebook }: SourceDocument): Finding[] {
  const isInMetadata = valueAt(notebook?.metadata, "_quarto") !== undefined;
  const isInCode = notebook?.cells.some(({ type, source }) =>
    type === "code" && /^\s*---/.test(source) &&
    source.split("\n").some((each) => SPEC_KEY.test(each))
  );
  if (!isInMetadata && !isInCode) return [];
  const json = readText(path, file);
  const cause = `they are in ${isInMetadata ? "the notebook's metadata" : "a code cell"}`;
  const fix = "Put them in a raw cell at the top, between two lines of ---.";
  return [unread(file, lineAt(json, json.indexOf("_quarto")), cause, fix)];
}

/** A spec in a script that Quarto does not render, or outside the script's markdown. */
function inScriptOnly(path: string, { file, data }: SourceDocument): Finding[] {
  const text = readText(path, file);
  const line = specLineOf(text);
  const isRendered = scriptStyle(path, text);
  if (line === undefined || (isRendered && data._quarto !== undefined)) return [];
  const cause = isRendered
    ? "they are outside the script's front matter"
    : "Quarto does not take this script for a document";
  return [unread(file, line, cause, frontMatterAdvice(path))];
}

function encodingFindings({ file, encoding }: SourceDocument): Finding[] {
  if (encoding === "utf-8") return [];
  const isReadable = encoding === "windows-1252";
  return [{
    rule: "not-utf-8",
    id: encoding,
    severity: isReadable ? "warning" : "error",
    message: isReadable
      ? "The document is not in UTF-8, and was read as Windows-1252. Quarto garbles its accented letters"
      : "The document is saved as UTF-16, which Quarto cannot read",
    fix: "Save it as UTF-8.",
    file,
    line: 1,
  }];
}

function emptiness({ file, blocks, body }: SourceDocument): Finding[] {
  if (blocks.length > 0 || body.trim() !== "") return [];
  const message = "The document is empty, so its test checks nothing";
  const about = { rule: "empty-check", id: "empty-document", file, line: 1 };
  return [{ ...about, severity: "warning", message }];
}

/** Finds a spec that is in the file, but written or saved so that it is not read. */
export function unreadSpecs(path: string, document: SourceDocument, rendered: boolean): Finding[] {
  const { file, blocks } = document;
  const replaced = blocks.filter(({ data }) => valueAt(data, "_quarto") !== undefined).slice(0, -1);
  const cause = `the _quarto on line ${document.lineOf(["_quarto"])} replaces this one`;
  const inScript = isScript(path) ? inScriptOnly(path, document) : [];
  return [
    ...(rendered ? encodingFindings(document) : []),
    ...replaced.map((block) => unread(file, block.lineOf(["_quarto"]), cause, "Join the two.")),
    ...(inScript.length > 0 ? inScript : inProse(document)),
    ...emptiness(document),
    ...inNotebookOnly(document),
  ];
}
