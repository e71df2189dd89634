// Since 1.9, Quarto adds to every document's metadata the engines that it ships, by their paths.
// Quarto 1.5 leaves an empty `_quarto` there.
import { isMapping, valueAt } from "../../base/plain_data.ts";

const SHIPPED = "extension-subtrees";

function unlessShipped(item: string): string {
  return item.includes(SHIPPED) ? "" : item;
}

function withoutShipped(engines: string): string {
  return engines.replace(/^- .*\n(?: {2}.*\n)*/gm, unlessShipped).replace(/^engines:\n$/, "");
}

function inMarkdown(text: string): string {
  return text.replace(
    /^---\n[^]*?\n---\n\n?/,
    (header) =>
      header.replace(/^engines:\n(?:[- ] .*\n)+/m, withoutShipped)
        .replace(/^_quarto: \{\}\n/m, "").replace(/^---\n---\n\n?/, ""),
  );
}

/** A pattern for Haskell's printed values, in which each space stands for any layout. */
function native(pattern: string): RegExp {
  return new RegExp(pattern.replaceAll(" ", String.raw`\s*`), "g");
}

const INLINES = String.raw`\[(?:"(?:[^"\\]|\\.)*"|[^"\]])*\]`;
const ENGINE = String.raw`MetaMap \( fromList \[ \( "path" , MetaInlines ${INLINES} \) \] \)`;
const NO_ENGINES = String.raw`\( "engines" , MetaList \[ \] \)`;
const NO_SPEC = String.raw`\( "_quarto" , MetaMap \( fromList \[ \] \) \)`;

/** An item of a list, with the comma on one side of it. */
function listItem(item: string): RegExp {
  return native(`, ${item}|${item} (?:, )?`);
}

function inNative(text: string): string {
  if (!text.startsWith("Pandoc")) return text;
  return text.replace(listItem(ENGINE), unlessShipped)
    // If a shipped engine was the last, a comma is left after the author's own.
    .replace(native(String.raw`(${ENGINE}) , (?=\])`), "$1 ")
    .replace(listItem(NO_ENGINES), "").replace(listItem(NO_SPEC), "")
    .replace(
      native(String.raw`Meta \{ unMeta = fromList \[ \] \} `),
      "Meta { unMeta = fromList [] }\n  ",
    );
}

function inJson(text: string): string {
  if (!text.startsWith('{"pandoc-api-version"')) return text;
  const { "pandoc-api-version": _, ...tree } = JSON.parse(text);
  const engines = valueAt(tree, "meta", "engines");
  if (isMapping(engines) && Array.isArray(engines.c)) {
    const own = engines.c.filter((engine) => unlessShipped(JSON.stringify(engine)));
    if (own.length > 0) engines.c = own;
    else delete tree.meta.engines;
  }
  if (JSON.stringify(valueAt(tree, "meta", "_quarto", "c")) === "{}") delete tree.meta._quarto;
  return `${JSON.stringify(tree, null, 2)}\n`;
}

/** For each kind of output that shows metadata, a function that removes what Quarto added. */
export const WITHOUT_ADDED_METADATA: Record<string, (text: string) => string> = {
  ".md": inMarkdown,
  ".native": inNative,
  ".json": inJson,
};
