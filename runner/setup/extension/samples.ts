import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { isDocument, isInside, kindOf } from "../../base/paths.ts";
import { isMapping, type Mapping, valueAt } from "../../base/plain_data.ts";
import { readText } from "../../base/text_file.ts";
import { elementsOf, replaceRanges, textAt } from "../../document/element.ts";
import { CELL_START } from "../../document/engine.ts";
import { parseMarkdown } from "../../document/markdown.ts";
import { formatsIn, needsTex, writerOf } from "../../project/formats.ts";
import type { Contribution } from "./contributions.ts";
import { type Example, exampleDocuments, readmeExample } from "./examples.ts";

/** A document that could become a test. */
export interface Sample {
  format: string;
  metadata: Mapping;
  body: string;
  /** The files that it needs, by relative path. */
  files: Map<string, Uint8Array | string>;
}

const PLAIN_BODY = `## A heading

Some *text*, with a [link](#a-heading), \`code\` and **bold** words.

> A quotation.

- An item

\`\`\`python
print(1)
\`\`\`
`;
const BUILT_IN =
  /^(?:var|meta|env|pagebreak|kbd|video|include|embed|placeholder|lipsum|version|contents|brand)$/;
/** With `code-tools`, a page holds its own source, in which a regex would find itself. */
const NOT_COPIED =
  /^(?:_quarto|title|formats?|filters|shortcodes|revealjs-plugins|engine|jupyter|knitr|execute|listing|output-\w+|embed-resources|self-contained|metadata-files?|code-tools|keep-\w+)$/;
const FILE_NAME = /(?<=["'( ](?:\.\/)?)[\w-][\w./-]*\.[a-zA-Z]{1,5}(?=["') ])/g;
const MOST_COPIED_BYTES = 2 * 1024 * 1024;

/** The files that a text names and that lie in the example's folder. */
function filesNamed(text: string, { folder }: Example): string[] {
  const names = [...new Set(text.match(FILE_NAME))].filter((name) => !isDocument(name));
  return folder === undefined
    ? names.filter((name) => text.includes(`="${name}"`) && !name.includes("/"))
    : names.filter((name) =>
      isInside(folder, join(folder, name)) && kindOf(join(folder, name)) === "file"
    );
}

function optionsOf({ data }: Example, format: string): [string, unknown][] {
  const own = valueAt(data, "format", format);
  // A check must not depend on today's date.
  const date = data.date ? { date: "2024-02-29" } : {};
  return Object.entries({ ...data, ...isMapping(own) ? own : {}, ...date })
    .filter(([key]) => !NOT_COPIED.test(key));
}

/** A body that runs no code, needs no other document and loads no picture from the web. */
function selfContained(body: string, keepsImages: boolean): string {
  const markdown = parseMarkdown(body);
  const needy = markdown.elements().filter(({ kind, name = "", target = "" }) =>
    kind === "image"
      ? !keepsImages || target.includes("//")
      : kind === "shortcode" && /^(?:include|embed)$/.test(name)
  );
  const text = replaceRanges(
    body,
    needy,
    (_, { kind, content }) => kind === "image" ? textAt(markdown, content) : "",
  )
    .replace(CELL_START, (line, language) => line.split("{")[0].trimEnd() + language);
  const isGone = (label: string): boolean =>
    !text.includes(`#${label}`) && (!keepsImages || /^(?:fig|tbl|lst)-/.test(label));
  return `${
    text.replace(/(?<![\w/\\])@(\w[\w:-]*\w)/g, (all, label) => isGone(label) ? label : all).trim()
  }\n`;
}

function withoutFiles(example: Example, format: string): Sample {
  const options = optionsOf(example, format)
    .filter(([, value]) => filesNamed(JSON.stringify(value) ?? "", example).length === 0);
  const body = selfContained(example.body, false);
  return { format, metadata: Object.fromEntries(options), body, files: new Map() };
}

function withFiles(example: Example, format: string): Sample[] {
  const { folder } = example;
  const metadata = Object.fromEntries(optionsOf(example, format));
  const body = selfContained(example.body, folder !== undefined);
  const names = filesNamed(JSON.stringify(metadata) + body, example);
  const bytes = names.reduce(
    (sum, name) => sum + (folder ? statSync(join(folder, name)).size : 0),
    0,
  );
  if (names.length === 0 || bytes > MOST_COPIED_BYTES) return [];
  const read = (name: string): Uint8Array | string =>
    folder ? readFileSync(join(folder, name)) : "IncludedText\n";
  return [{ format, metadata, body, files: new Map(names.map((name) => [name, read(name)])) }];
}

/** One call of each shortcode that an example shows. */
function onlyCalls(example: Example): Example[] {
  const markdown = parseMarkdown(example.body);
  const calls = elementsOf(markdown, "shortcode").filter(({ name }) =>
    name && !BUILT_IN.test(name)
  );
  const firsts = [...Map.groupBy(calls, ({ name }) => name).values()].map(([call]) =>
    textAt(markdown, call)
  );
  return firsts.length > 0 ? [{ ...example, body: firsts.slice(0, 8).join("\n\n") }] : [];
}

/** A text for an extension that has no example, from the names that its Lua looks for. */
function guessedExample(lua: string, { contributes }: Contribution): Example {
  const found = (pattern: RegExp): string[] =>
    [...new Set([...lua.matchAll(pattern)].map(([, name]) => name))].slice(0, 3);
  const classes = found(/class[^"'\n]{0,30}(?:includes|find|==|,)\W{1,4}["']([a-zA-Z][\w-]*)["']/g)
    .map((name) => `::: ${name}\nA [span]{.${name}} in a div.\n:::\n`);
  const calls = contributes.shortcodes
    ? found(/(?:[{,]\s*(?:\[["'])?|^function )([\w-]+)(?:(?:["']\])?\s*=\s*\w|\()/gm).slice(-1)
    : [];
  const body = [PLAIN_BODY, ...classes, ...calls.map((name) => `{{< ${name} word >}}\n`)];
  return { data: {}, body: body.join("\n") };
}

/** LaTeX shows what a filter does for a PDF, and needs no TeX. */
function formatShowing({ data }: Example): string {
  const writers = formatsIn(data).map((format) => needsTex(format) ? "latex" : writerOf(format));
  return ["html", "revealjs", "latex", "typst", "docx"].find((w) => writers.includes(w)) ?? "html";
}

/** Documents that may show what a contribution does, the most promising first. */
export function samplesFor(contribution: Contribution): Sample[] {
  const { extension, contributes, format, files, project } = contribution;
  const lua = files.filter((file) => file.endsWith(".lua"))
    .map((file) => readText(join(extension.folder, file))).join("\n");
  const documents = exampleDocuments(extension).slice(0, 2);
  const shown = project ? [] : [...documents.slice(0, 1), ...readmeExample(extension)];
  const calls = contributes.shortcodes ? shown.flatMap(onlyCalls) : [];
  const plain = guessedExample(lua, contribution);
  const examples = [...calls, ...shown, { ...plain, data: shown[0]?.data ?? {} }, plain];
  const formatOf = (example: Example): string => format ?? formatShowing(example);
  const named = format ? [] : ["revealjs", "latex", "typst", "docx"].filter((w) => lua.includes(w));
  const samples = [
    // A README's text is about files that have to be made up. An example's are copied only if need be.
    ...examples.flatMap((example) => [
      ...example.folder ? [] : withFiles(example, formatOf(example)),
      withoutFiles(example, formatOf(example)),
    ]),
    ...shown.flatMap((example) => withFiles(example, formatOf(example))),
    ...project ? [] : documents.slice(1).map((example) => withoutFiles(example, formatOf(example))),
    ...named.map((other) => withoutFiles(examples[0], other)),
  ];
  const key = (each: Sample): string => JSON.stringify({ ...each, files: each.files.size });
  return [...Map.groupBy(samples, key).values()].map(([first]) => first);
}
