// Since 1.9, Quarto adds to every document's metadata the engines that it ships, by their paths.
import { isMapping, valueAt } from "../../base/plain_data.ts";

const SHIPPED = "extension-subtrees";

function unlessShipped(item: string): string {
  return item.includes(SHIPPED) ? "" : item;
}

function inMarkdown(text: string): string {
  return text.replace(
    /^---\n[^]*?\n---\n\n?/,
    (header) =>
      header.replace(
        /^engines:\n(?:[- ] .*\n)+/m,
        (engines) =>
          engines.replace(/^- .*\n(?: {2}.*\n)*/gm, unlessShipped).replace(/^engines:\n$/, ""),
      )
        .replace(/^---\n---\n\n?/, ""),
  );
}

/** A pattern for Haskell's printed values, in which each space stands for any layout. */
function native(pattern: string): RegExp {
  return new RegExp(pattern.replaceAll(" ", String.raw`\s*`), "g");
}

const INLINES = String.raw`\[(?:"(?:[^"\\]|\\.)*"|[^"\]])*\]`;
const ENGINE = String.raw`MetaMap \( fromList \[ \( "path" , MetaInlines ${INLINES} \) \] \)`;
const NO_ENGINES = String.raw`\( "engines" , MetaList \[ \] \)`;

/** An item of a list, with the comma on one side of it. */
function listItem(item: string): RegExp {
  return native(`, ${item}|${item} (?:, )?`);
}

function inNative(text: string): string {
  if (!text.includes(SHIPPED)) return text;
  return text.replace(listItem(ENGINE), unlessShipped).replace(listItem(NO_ENGINES), "")
    .replace(native(String.raw`fromList \[ \]`), "fromList []");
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
  return `${JSON.stringify(tree, null, 2)}\n`;
}

/** For each kind of output that shows metadata, its text as an older Quarto would write it. */
export const WITHOUT_OWN_ENGINES: Record<string, (text: string) => string> = {
  ".md": inMarkdown,
  ".native": inNative,
  ".json": inJson,
};
