import { extname } from "node:path";

const CELL = /^[ \t>]*`{3,}[ \t]*\{(?!(?:mermaid|dot|ojs)\b)[a-zA-Z][\w-]*(?:[ ,][^}\n]*)?\}\s*$/m;
const INLINE_CODE = /(?<!`)`(?:r|\{(?:r|python|julia)\})\s[^`]+`/;
const NOTEBOOK_RUNS =
  /^[ \t]*(?:execute:\s*true|enabled:\s*true)|execute:\s*\{[^}]*enabled:\s*true/m;

/** Whether rendering this markdown runs R, Python, Julia or the like. */
export function hasCodeCells(markdown: string): boolean {
  return CELL.test(markdown) || INLINE_CODE.test(markdown);
}

const IN_METADATA: [RegExp, string][] = [
  [/\bdate[\w-]*:\s*["']?(?:today|now|last-modified)\b|file-modified/, "depends on the clock"],
  [/\bresource-path:/, "searches folders for resources"],
  [/\b(?:csl|bibliography):[\s"'[-]*https?:/, "reads from the network"],
  [/\bengines:/, "brings its own engine"],
  [/\bfilters:[^]{0,600}?\.(?:py|[jt]s|[rR]|jl|sh|pl|hs|rb|php)\b/, "runs a program as a filter"],
  [/\{\{<\s*env\s/, "reads the environment"],
  [/\{\{<\s*lipsum\s.*random/, "prints random text"],
];

const LUA_REACHES_OUT = new RegExp(
  [
    // Opening one file by its literal name is a use that the search for names sees.
    String.raw`\b(?:io\.(?:open|lines|input)|dofile|loadfile|require)\b` +
    String.raw`(?!\s*(?:\(\s*)?(?:"[^"\n]*"|'[^'\n]*')(?!\s*\.\.))`,
    String.raw`\bio\.(?:popen|read|output)\b|\bos\.(?:execute|getenv|date|time|remove|rename)\b`,
    String.raw`\bpandoc\.(?:pipe|system|mediabag\.(?:fetch|fill))\b|\bmath\.random\b`,
    String
      .raw`=\s*(?:io|os)\s*(?:$|[,;])|\b(?:io|os|_G|_ENV)\[|require\W+pandoc\.(?:system|mediabag)`,
  ].join("|"),
  "m",
);

/** Why a render that uses this file may differ although no file did, if it may. */
export function whyVolatile(path: string, text: string): string | undefined {
  const ending = extname(path).toLowerCase();
  if (ending === ".lua") {
    return LUA_REACHES_OUT.test(text) ? "reads files or the system in Lua" : undefined;
  }
  if (ending === ".ejs" || path.endsWith(".ejs.md")) {
    return /\b(?:Deno|Date|require|import)\b/.test(text) ? "runs code in a template" : undefined;
  }
  if (!/^\.(?:qmd|md|rmd|ipynb|ya?ml)$/.test(ending)) return undefined;
  return IN_METADATA.find(([pattern]) => pattern.test(text))?.[1];
}

/** A notebook's saved outputs are used as they are, unless some metadata turns execution on. */
export function enablesExecution(text: string): boolean {
  return NOTEBOOK_RUNS.test(text);
}

/** Whether a render to a format that packs its images would fetch one from the network. */
export function hasRemoteImage(markdown: string): boolean {
  return /!\[[^\n]{0,500}?\]\(<?https?:/.test(markdown);
}
