// Runs in a warm worker, so it imports no package.
//
// Quarto expects its process to end after one command, so it keeps caches and counters in its
// modules' variables. This loads quarto.js so that all of those can be put back after each render.
// Only what is listed here is kept, so a cache that nobody has noticed is cleared too.
import { pathToFileURL } from "node:url";
import { rememberedFor } from "../../base/remembered.ts";
import { saveContents } from "./saved_contents.ts";

export type Quarto = (args: string[]) => Promise<void>;

export interface LoadedQuarto {
  quarto: Quarto;
  /** Makes Quarto forget the last render. */
  reset(): void;
}

/** Evaluates JavaScript among the bundle's top-level variables. */
type Evaluate = (code: string) => unknown;

/** Quarto builds these once, from its own files. That is most of a first render. */
const SCHEMAS = [
  "definitionsObject",
  "yamlValidators",
  "_resources",
  "globalInternalIdCounter",
  "formatAliases",
  "kLangCommentChars",
  "schemaResourcesLoaded",
  "initializer",
  "hasSet",
  "_parser",
];
/** Where R, Python and the kernels are. A test that could find others gets another worker. */
const TOOLS = ["_r_binary_path", "jupyterCapsCache", "kJupyterKernelspecs"];
/** Native code and WebAssembly, which are loaded once: the HTML and YAML parsers, and MD5. */
const LIBRARIES = [
  "s_DenoDomInitialized",
  "parse",
  "parseFrag",
  "Module",
  "Parser",
  "TreeSitter",
  "wasm",
  "instanceWithExports",
  "heap",
  "heap_next",
];
const KEPT = new Set([...SCHEMAS, ...TOOLS, ...LIBRARIES]);

/** What Quarto does as it exits: it stops its children, and removes its temporary files. */
const CLEANUPS = "cleanupHandlers";
/** This library keeps the language of dates in a variable that only it can reach. */
const DAYJS = "dayjs_min";

/** A text that shows that the bundle has some part, and the variables that it must then have. */
const NEEDED: [string, string[]][] = [
  ["yaml-intelligence-resources.json", SCHEMAS],
  ["quarto-session", [CLEANUPS]],
  ["library/dayjs/locale", [DAYJS]],
];

const EXPORT = /^export \{\s*(\w+)(?: as quarto)?\s*\};$|^export (?=async function quarto\b)/m;
const DECLARATION = /^(?:var|let|const|class) .*|^[}\])]+, .*/gm;
const DECLARED_NAME = /(?<=^\w+ |[,{[:] ?)[A-Za-z_$][\w$]*(?= ?[,;={}\]]| extends|$)/gm;
/** The words that can stand where a name does, in a declaration's first line. */
const KEYWORD =
  /^(?:true|false|null|this|class|default|arguments|import|export|return|break|continue|try|do|else|yield|await|static|public|private|protected|package|interface)$/;

/** A bundler tells apart variables of the same name by a number. */
function withoutNumber(name: string): string {
  return name.replace(/\d+$/, "");
}

/** The bundle as the body of a function, which returns `quarto()` and a way to its variables. */
function asFunctionBody(source: string): string {
  const exported = EXPORT.exec(source);
  if (!exported) throw new Error("quarto.js exports no quarto()");
  const body = source.replace(EXPORT, "")
    .replace(/^import (\{.*\}) from ("node:\w+");$/gm, "const $1 = await import($2);")
    .replace(/\bimport\.meta\.(?=url|main)/g, "importMetaOfBundle.");
  return `"use strict";${body}\nreturn [${
    exported[1] ?? "quarto"
  }, (codeToEvaluate) => eval(codeToEvaluate)];`;
}

/** Notes every `Map` that `load` makes. That finds the caches which a function keeps to itself. */
async function watchingMaps<Result>(
  load: () => Promise<Result>,
): Promise<{ result: Result; made: unknown[] }> {
  const RealMap = Map;
  const made: unknown[] = [];
  let isLoading = true;
  globalThis.Map = new Proxy(RealMap, {
    construct(target, args, subclass) {
      const map = Reflect.construct(target, args, subclass);
      if (isLoading) made.push(map);
      return map;
    },
  });
  const result = await load();
  isLoading = false;
  globalThis.Map = RealMap;
  return { result, made };
}

/** Bundlers start each top-level declaration in the first column. So can a line of a string. */
function variablesOf(source: string, evaluate: Evaluate): string[] {
  const lines = source.match(DECLARATION) ?? [];
  const names = [...new Set(lines.join("\n").match(DECLARED_NAME))]
    .filter((name) => !KEYWORD.test(name));
  const trials = names.map((name) => `try { ${name}; yield "${name}"; } catch {}`);
  const known = evaluate(`[...function* () { ${trials.join("")} }()]`) as string[];
  return known.filter((name) =>
    !(name in globalThis) || evaluate(`${name} !== globalThis.${name}`)
  );
}

/** Throws if the bundle has a part whose variables are not the ones that we know. */
function assertKnown(source: string, variables: string[]): void {
  const found = new Set(variables.map(withoutNumber));
  const needed = NEEDED.flatMap(([sign, names]) => source.includes(sign) ? names : []);
  const missing = needed.find((name) => !found.has(name));
  if (missing) throw new Error(`quarto.js has no variable "${missing}"`);
}

/** Returns a function that gives `variables`, and all that they hold, their present values. */
function saveVariables(
  variables: string[],
  hiddenMaps: unknown[],
  evaluate: Evaluate,
): () => void {
  const kept = variables.filter((name) => KEPT.has(withoutNumber(name)));
  const cleared = variables.filter((name) => !KEPT.has(withoutNumber(name)));
  const readAll = evaluate(`() => [${cleared}]`) as () => unknown[];
  const saved = readAll();
  const ignored = [globalThis, Deno, console, ...evaluate(`[${kept}]`) as unknown[]];
  const restoreContents = saveContents([saved, hiddenMaps], ignored);
  return () => {
    readAll().forEach((value, at) => {
      if (Object.is(value, saved[at])) return;
      const assign = evaluate(`(...values) => ${cleared[at]} = values[0]`) as (to: unknown) => void;
      assign(saved[at]);
    });
    restoreContents();
  };
}

/** Quarto would convert each option's schema once for every format: a third of a first render. */
function convertSchemasOnce(evaluate: Evaluate): void {
  const wrap = evaluate(`(once) => {
    if (typeof schemaFromField === "function") schemaFromField = once(schemaFromField);
  }`) as (once: typeof rememberedFor) => void;
  wrap(rememberedFor);
}

/**
 * Quarto keeps the CSS for highlighted code in one file for all of a user's processes. Two that
 * render at once could get each other's colours, so this worker gets a folder of its own.
 */
function useOwnSassFolder(evaluate: Evaluate): void {
  const folder = JSON.stringify(Deno.makeTempDirSync());
  evaluate(`if (typeof quartoCacheDir === "function") {
    const sharedFolder = quartoCacheDir;
    quartoCacheDir = (name) => name === "sass" ? ${folder} : sharedFolder(name);
  }`);
}

/** Loads the quarto.js at `path`. Throws if it is not built as the known releases are. */
export async function loadBundle(path: string): Promise<LoadedQuarto> {
  const source = Deno.readTextFileSync(path);
  const AsyncFunction = (async () => {}).constructor;
  const run = AsyncFunction("importMetaOfBundle", asFunctionBody(source));
  const { made, result: [quarto, evaluate] } = await watchingMaps<[Quarto, Evaluate]>(() =>
    run({ url: pathToFileURL(path).href, main: false })
  );
  const variables = variablesOf(source, evaluate);
  assertKnown(source, variables);
  convertSchemasOnce(evaluate);
  useOwnSassFolder(evaluate);
  const restore = saveVariables(variables, made, evaluate);
  const valueOf = (name: string): unknown => variables.includes(name) ? evaluate(name) : undefined;
  const cleanups = valueOf(CLEANUPS) as (() => void)[] | undefined;
  const dayjs = valueOf(DAYJS) as { locale(name: string): void } | undefined;
  return {
    quarto,
    reset() {
      cleanups?.toReversed().forEach((cleanUp) => cleanUp());
      dayjs?.locale("en");
      restore();
    },
  };
}
