// What the names in a source do not tell. Some sources compute a file's name, and then we watch what
// the render reads. Others use the clock, the environment, the network or a program, which no
// watching of files can show. Those are "volatile", and are rendered every time.
import { basename, extname } from "node:path";
import type { TextKind } from "../../project/mentions.ts";

/** What one file makes a render do, beyond reading the files that it names. */
export interface Behaviour {
  /** Why the output may differ although no file has changed. It follows "the page". */
  volatile?: string;
  /** It may open a file whose name it computes, or list a folder. */
  computesNames?: boolean;
  /** It brings a script, a filter or Lua that can write files. */
  runsProgram?: boolean;
  /** It may read files that no source names, by either of those means. */
  readsUnnamed?: boolean;
  showsDate?: boolean;
  showsFileTime?: boolean;
  /** It asks where the project or the document is. */
  usesLocation?: boolean;
}

/** The scripts of the scheduled-docs extension, whose effect is known. */
export const KNOWN_SCRIPT = /scheduled-docs/;

function anyOf(...patterns: string[]): RegExp {
  return new RegExp(patterns.join("|"), "m");
}

const BRACKETS = String.raw`\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`;
/** Lua that can write, move or remove a file, or start a program that can. */
const LUA_WRITES = anyOf(
  String.raw`\bio\.open\b(?!\s*\((?:[^(),]|${BRACKETS})*(?:,\s*["']rb?["']\s*)?\))`,
  String.raw`\bio\.(?:popen|output)\b|\bos\.(?:execute|remove|rename)\b`,
  String.raw`\bpandoc\.(?:pipe|mediabag\.write|utils\.run_\w+)\b|\b_quarto\.file\b`,
  String.raw`\bsystem\.(?:command|copy|make_|remove|rename|write)|require\W+(?:io|os)\b`,
  String.raw`=\s*(?:io|os|pandoc\.system)\s*(?:$|[,;])|\b(?:io|os)\[`,
);
const LUA_ASKS_SYSTEM = anyOf(
  String.raw`\bio\.read\b|\bos\.(?:getenv|date|time|clock|tmpname)\b|\bmath\.random\b`,
  String.raw`\bpandoc\.(?:system(?!\.(?:list_directory|read_file)\b)|mediabag\.(?:fetch|fill))\b`,
  String.raw`\b(?:_G|_ENV)\[|require\W+pandoc\.(?:system|mediabag)`,
);
const LUA_COMPUTES = anyOf(
  String.raw`\b(?:io\.(?:open|lines|input)|dofile|loadfile|require|read_file)\b` +
    String.raw`(?!\s*(?:\(\s*)?(?:"[^"\n]*"|'[^'\n]*')(?!\s*\.\.))`,
  String.raw`\blist_directory\b`,
);
/** Folders in which we do not watch reads. */
const LUA_UNWATCHED =
  /["'/]\.(?:git|quarto|venv)\b|node_modules|\boutput_directory\b|\buser_data_dir\b/;
const LUA_LOCATION =
  /\b(?:(?:in|out)put_files?|project\.(?:output_)?directory|PANDOC_SCRIPT_FILE)\b/;

const TYPST_DATA = "read|csv|json|yaml|toml|xml|cbor";
const TYPST_READERS = `${TYPST_DATA}|image|bibliography|plugin`;
const STRING = String.raw`\s*"[^"\n]*"\s*`;
const TYPST_COMPUTES = anyOf(
  String.raw`(?<![\w-]|set )(?:${TYPST_READERS}|pdf\.(?:embed|attach))\((?!${STRING}[,)])`,
  // A reader that is passed on may be called with anything.
  String.raw`(?:\.map\(|\blet [\w-]+ *=) *(?:${TYPST_READERS}) *(?:[);]|$)`,
  String.raw`\b(?:${TYPST_READERS})\.with\(|\beval\(`,
  String.raw`\w\([^()\n]*?(?<=[(,:] *)(?:${TYPST_DATA}) *[,)]|\{ *(?:${TYPST_DATA}) *\}`,
  String.raw`(?:#|^[ \t]*|[{;=] *)include[ (](?!${STRING}(?![\s+.]*[+.]))`,
  String.raw`(?:#|[{;] *|^[ \t]+)import (?:\(|${STRING}[+.])`,
  // A bare name is a module, unless the same text has given it a value.
  String.raw`\bimport ([\w-]+)\b(?<=\blet \1 *=[^]*)`,
);
/** A macro or an argument in the name of a file that LaTeX reads. */
const TEX_COMPUTES =
  /\\(?:input|include(?:graphics|pdf)?)\*?(?:\[[^\]\n]*\])?\{[^}\n]*(?:\\[a-zA-Z]|#\d)/;

const PROGRAM_SETTINGS: [RegExp, string][] = [
  [/\bengines:/, "brings its own engine"],
  [
    /\bipynb-filters:|\bfilters:[^]{0,600}?(?:\.(?:py|[jt]s|[rR]|jl|sh|pl|hs|rb|php)\b|\btype:\s*["']?json)/,
    "runs a program as a filter",
  ],
  [/-shell-escape\b/, "lets LaTeX run programs"],
];
const VOLATILE_SETTINGS: [RegExp, string][] = [
  [/\b(?:csl|bibliography):(?:(?!\n---)[^:#]){0,600}https?:/, "reads from the network"],
  [/\{\{<\s*env\s/, "reads the environment"],
  [/\{\{<\s*lipsum\s.*random/, "prints random text"],
];

function firstReason(reasons: [RegExp, string][], text: string): string | undefined {
  return reasons.find(([pattern]) => pattern.test(text))?.[1];
}

function behaviourOfLua(text: string): Behaviour {
  const runsProgram = LUA_WRITES.test(text);
  const computesNames = LUA_COMPUTES.test(text);
  const asksSystem = LUA_ASKS_SYSTEM.test(text) || (computesNames && LUA_UNWATCHED.test(text));
  const reading = asksSystem ? "reads the clock or the system in Lua" : undefined;
  const volatile = runsProgram ? "writes files or runs a program in Lua" : reading;
  const readsUnnamed = computesNames || volatile !== undefined;
  const usesLocation = LUA_LOCATION.test(text);
  return { volatile, computesNames, runsProgram, readsUnnamed, usesLocation };
}

function behaviourOfTypesetting(typst: string, tex: string): Behaviour {
  const computesNames = TYPST_COMPUTES.test(typst) || TEX_COMPUTES.test(tex);
  const volatile = /"@local\/|\bdatetime\.today\b/.test(typst)
    ? "uses the date or a local package in Typst"
    : undefined;
  return { volatile, computesNames, readsUnnamed: computesNames || volatile !== undefined };
}

/** YAML's keys may be in quotes, or have spaces before the colon. This writes each as `key:`. */
export function withPlainKeys(text: string): string {
  return text.replace(/\b(?:["'][ \t]*|[ \t]+):/g, ":");
}

function behaviourOfSettings(path: string, written: string, typst: string): Behaviour {
  const text = withPlainKeys(written);
  const hasScript = /\b(?:pre|post)-render:/.test(text);
  const isManifest = /^_extension\.ya?ml$/.test(basename(path));
  const program = hasScript && isManifest && !KNOWN_SCRIPT.test(path)
    ? "runs an extension's project script"
    : firstReason(PROGRAM_SETTINGS, text);
  const typesetting = behaviourOfTypesetting(typst, text);
  const computesNames = typesetting.computesNames || /\bresource-path:/.test(text);
  return {
    volatile: program ?? typesetting.volatile ?? firstReason(VOLATILE_SETTINGS, text),
    computesNames,
    runsProgram: hasScript || program !== undefined,
    readsUnnamed: computesNames || typesetting.readsUnnamed || program !== undefined,
    // A date can be written as `{value: today, format: long}`.
    showsDate: /\b(?:date[\w-]*|value):\s*["']?(?:today|now)\b/.test(text),
    showsFileTime: /\b(?:date[\w-]*|value):\s*["']?last-modified\b|file-modified/.test(text),
  };
}

/** `typst` is the part of a markdown or YAML text that may go to Typst as it is. */
export function behaviourOf(path: string, text: string, kind: TextKind, typst = text): Behaviour {
  if (/\.ejs(?:\.md)?$/.test(path) && /\b(?:Deno|Date|require|import)\b/.test(text)) {
    const runsProgram = /\b(?:Deno|require|import)\b/.test(text);
    return { volatile: "runs code in a template", runsProgram, readsUnnamed: true };
  }
  if (kind !== "code") return behaviourOfSettings(path, text, typst);
  const ending = extname(path).toLowerCase();
  if (ending === ".lua") return behaviourOfLua(text);
  if (ending === ".typ") return behaviourOfTypesetting(text, "");
  return /^\.(?:la)?tex$/.test(ending) ? behaviourOfTypesetting("", text) : {};
}

/** A notebook's saved outputs are used as they are, unless one of three keys turns execution on. */
export function enablesExecution(text: string): boolean {
  return /(?<![\w-])(?:execute|enabled|ipynb)["']?\s*:\s*(?:true\b|[*&!]\S)/i.test(text);
}
