import { lineAt } from "../base/line_finder.ts";
import { readBytes } from "../base/text_file.ts";
import type { Page } from "./page.ts";

const LOOSE_FRONT_MATTER = /^\n*---[ \t]*\n[ \t]*\n[^]*?\n---/;

/** Quarto renders a page that starts with a byte-order mark without its own settings. */
export function byteOrderMarkFix({ path }: Page): string | undefined {
  const [a, b, c] = readBytes(path);
  if (a !== 0xef || b !== 0xbb || c !== 0xbf) return undefined;
  return "Save the source as UTF-8 with no byte-order mark, which hides front matter from Quarto.";
}

/** Listings read only the YAML that opens a page. In a notebook, that is its first such cell. */
export function lateDraftFix({ document, source }: Page): string | undefined {
  if (source.endsWith(".ipynb")) return undefined;
  const before = document.body.split("\n", document.lineOf(["draft"]));
  if (before.every((line) => line.trim() === "")) return undefined;
  return "Put `draft: true` in front matter at the very top: listings do not see it further down.";
}

/** The line of a `draft: true` that is not read, because a blank line follows the opening `---`. */
export function unreadDraftLine({ document }: Page): number | undefined {
  if (document.blocks.length > 0) return undefined;
  const [block = ""] = LOOSE_FRONT_MATTER.exec(document.body) ?? [];
  const at = block.search(/^draft: +true\b/im);
  return at === -1 ? undefined : document.fileLine(lineAt(block, at));
}
