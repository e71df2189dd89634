import { basename, extname } from "node:path";
import type { TextKind } from "./names.ts";
import { luaWrites } from "./programs.ts";
import { typstReachesOut } from "./typst_reach.ts";

const CELL = /^[ \t>]*`{3,}[ \t]*\{(?!(?:mermaid|dot|ojs)\b)[a-zA-Z][\w-]*(?:[ ,][^}\n]*)?\}\s*$/m;
const INLINE_CODE = /(?<!`)`(?:r|\{(?:r|python|julia)\})\s[^`]+`/;
/** Any of the three keys that turn it on, with a value that is true or stands for another. */
const NOTEBOOK_RUNS = /(?<![\w-])(?:execute|enabled|ipynb)["']?\s*:\s*(?:true\b|[*&!]\S)/i;
/** The scripts of the scheduled-docs extension, whose effect is known. */
export const KNOWN_SCRIPT = /scheduled-docs/;

/** Whether rendering this markdown runs R, Python, Julia or the like. */
export function hasCodeCells(markdown: string): boolean {
  return CELL.test(markdown) || INLINE_CODE.test(markdown);
}

/** The mildest reason, and so the last: the output still holds for the rest of the day. */
export const ON_THE_CLOCK = "depends on the clock";

const VARIES: [RegExp, string][] = [
  [/\b(?:csl|bibliography):[\s"'[-]*https?:/, "reads from the network"],
  [/\{\{<\s*env\s/, "reads the environment"],
  [/\{\{<\s*lipsum\s.*random/, "prints random text"],
  [/\bdate[\w-]*:\s*["']?(?:today|now|last-modified)\b|file-modified/, ON_THE_CLOCK],
];

const READS_UNNAMED: [RegExp, string][] = [
  [/\bresource-path:/, "searches folders for resources"],
  [/\bengines:/, "brings its own engine"],
  [/\bfilters:[^]{0,600}?\.(?:py|[jt]s|[rR]|jl|sh|pl|hs|rb|php)\b/, "runs a program as a filter"],
  [/\bipynb-filters:/, "runs a program as a filter"],
  [/-shell-escape\b/, "lets LaTeX run programs"],
];

/** A macro or an argument in the name of a file that LaTeX reads. */
const TEX_COMPUTES =
  /\\(?:input|include(?:graphics|pdf)?)\*?(?:\[[^\]\n]*\])?\{[^}\n]*(?:\\[a-zA-Z]|#\d)/;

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

/** Why a render that uses this file may run a program, or read files that no source names. */
export function whyReadsUnnamed(path: string, text: string, kind: TextKind): string | undefined {
  const ending = extname(path).toLowerCase();
  if (ending === ".lua") {
    if (luaWrites(text)) return "writes files in Lua";
    return LUA_REACHES_OUT.test(text) ? "reads files or the system in Lua" : undefined;
  }
  if (ending === ".ejs" || path.endsWith(".ejs.md")) {
    return /\b(?:Deno|Date|require|import)\b/.test(text) ? "runs code in a template" : undefined;
  }
  const isSettings = kind !== "code";
  if ((isSettings || ending === ".typ") && typstReachesOut(text, kind)) {
    return "computes a file's name or the date in Typst";
  }
  if ((isSettings || /^\.(?:la)?tex$/.test(ending)) && TEX_COMPUTES.test(text)) {
    return "computes a file's name in LaTeX";
  }
  const addsScript = /^_extension\.ya?ml$/.test(basename(path)) &&
    /\b(?:pre|post)-render:/.test(text);
  if (addsScript && !KNOWN_SCRIPT.test(path)) return "runs an extension's project script";
  return isSettings ? READS_UNNAMED.find(([pattern]) => pattern.test(text))?.[1] : undefined;
}

/** Why markdown or YAML may render differently although no file changed, if it may. */
export function whyVaries(text: string): string | undefined {
  return VARIES.find(([pattern]) => pattern.test(text))?.[1];
}

/** A notebook's saved outputs are used as they are, unless some metadata turns execution on. */
export function enablesExecution(text: string): boolean {
  return NOTEBOOK_RUNS.test(text);
}

/** Whether a render to a format that packs its images would fetch one from the network. */
export function hasRemoteImage(markdown: string): boolean {
  return /!\[[^\n]{0,500}?\]\(<?https?:/.test(markdown);
}
