import { posix } from "node:path";
import { asList, isMapping, type Mapping } from "../base/plain_data.ts";
import { formatsIn, writerOf } from "../project/formats.ts";
import type { OwnExtension } from "./own_extension.ts";

/** A document that could become the first test. */
export interface Sample {
  format: string;
  metadata: Mapping;
  body: string;
  /** The part of the front matter that turns the extension on. */
  uses: Mapping;
  /** The format that shows the document without the extension. */
  plainFormat: string;
  /** Quarto has to find the extension by its name, in an `_extensions` that the test can see. */
  byName: boolean;
}

const PLAIN_BODY = "## A heading\n\nSome *text*, with a [link](#a-heading) and `code`.\n";
const BUILT_IN =
  /^(?:var|meta|env|pagebreak|kbd|video|include|embed|placeholder|lipsum|version|contents|brand)$/;
const NOT_CARRIED =
  /^(?:_quarto|title|formats?|filters|shortcodes|revealjs-plugins|engine|jupyter|knitr|execute|date|listing)$/;
const NAMES_A_FILE = /\w\.(?:s?css|bib|csl|lua|html|tex|typ|ya?ml|json|js|png|jpe?g|svg|docx)"/;
const EASIEST_FIRST = ["html", "revealjs", "dashboard", "typst", "docx", "pptx", "epub", "gfm"];

/** The example, less what would run code or would not be found from another folder. */
function portable({ data, body }: OwnExtension["example"]): Pick<Sample, "metadata" | "body"> {
  const kept = Object.entries(data)
    .filter(([key, value]) => !NOT_CARRIED.test(key) && !NAMES_A_FILE.test(JSON.stringify(value)));
  const text = body.replace(/^(\s*`{3,})\s*\{(r|python|julia|ojs|bash)\b.*\}/gm, "$1$2")
    .replace(/^\s*\{\{<\s*(?:include|embed)\s.*$/gm, "")
    .replace(/!\[([^\]\n]*)\]\((?!https?:)[^)\n]*\)(?:\{[^}\n]*\})?/g, "$1");
  return { metadata: Object.fromEntries(kept), body: `${text.trim()}\n` };
}

function shortcodeCalls({ example, name }: OwnExtension): string[] {
  const calls = [...example.body.matchAll(/(?<!\{)\{\{<\s*([\w-]+)[^\n]*?>\}\}/g)]
    .filter(([, called]) => !BUILT_IN.test(called)).map(([call]) => call);
  return calls.length > 0 ? [...new Set(calls)].slice(0, 3) : [`{{< ${name} >}}`];
}

/** Paths, unlike names, work from `tests` with no project, and on embedded Pandoc. */
function fromTests(items: unknown, { folder }: OwnExtension): unknown[] {
  const moved = (path: unknown): unknown =>
    typeof path === "string" && path.includes(".") ? posix.join("..", folder, path) : path;
  return asList(items)
    .map((item) => isMapping(item) ? { ...item, path: moved(item.path) } : moved(item));
}

function formatOf(contributes: Mapping): string | undefined {
  const rank = (format: string): number => (EASIEST_FIRST.indexOf(format) + 1) || 99;
  return formatsIn({ format: contributes.formats ?? contributes.format })
    .filter((format) => format !== "common").sort((a, b) => rank(a) - rank(b))[0];
}

/** Documents that use the extension, the most telling first. */
export function samplesFor(extension: OwnExtension): Sample[] {
  const { name, contributes, example } = extension;
  const { filters, shortcodes, "revealjs-plugins": plugins } = contributes;
  const shown = portable(example);
  const plain = { metadata: {}, body: PLAIN_BODY };
  const own = formatOf(contributes);
  if (own) {
    const format = `${name}-${own}`;
    const base = {
      format,
      plainFormat: own.endsWith(".lua") ? "html" : own,
      uses: {},
      byName: true,
    };
    return [plain, { ...plain, metadata: shown.metadata }].map((each) => ({ ...base, ...each }));
  }
  const isSlides = plugins || writerOf(formatsIn(example.data)[0] ?? "") === "revealjs";
  const format = isSlides ? "revealjs" : "html";
  const uses = {
    ...filters ? { filters: fromTests(filters, extension) } : {},
    ...shortcodes ? { shortcodes: fromTests(shortcodes, extension) } : {},
    ...plugins ? { "revealjs-plugins": [name] } : {},
  };
  const base = { format, plainFormat: format, uses, byName: Boolean(plugins) };
  if (Object.keys(uses).length === 0) return [];
  const calls = { ...shown, body: `${shortcodeCalls(extension).join("\n\n")}\n` };
  const texts = shortcodes ? [calls, shown] : plugins ? [plain] : [plain, shown];
  return texts.filter(({ body }) => body.trim()).map((each) => ({ ...base, ...each }));
}
