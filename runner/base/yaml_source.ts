import process from "node:process";
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from "yaml";
import { messageOf, UserError } from "./errors.ts";
import { LIMITS, megabytes } from "./limits.ts";
import type { DataPath } from "./plain_data.ts";
import { readText } from "./text_file.ts";
import { indentContinuations } from "./yaml_continuations.ts";

/** Parsed YAML that remembers where each value stood. Dates stay strings, as in Quarto. */
export interface YamlSource {
  file: string;
  data: unknown;
  /** The line of the key or item at `path`, or of its nearest ancestor that exists. */
  lineOf(path: DataPath): number;
}

export interface YamlOptions {
  /** Allows a key twice in a block, and uses the last. Quarto renders such sites. */
  lastKeyWins?: boolean;
}

/** Thrown for a mapping that has one key twice. */
export class RepeatedKeyError extends UserError {
  readonly key: string;

  constructor(key: string, file: string, line: number) {
    const message = `Cannot read the YAML in "${file}": the key "${key}" is there twice`;
    super(message, { file, line, fix: "Join the two." });
    this.key = key;
  }
}

function fail(why: string, file: string, line: number, fix: string): never {
  throw new UserError(`Cannot read the YAML in "${file}": ${why}`, { file, line, fix });
}

function failTooDeep(file: string, line: number): never {
  fail(`it nests deeper than ${LIMITS.yamlDepth} levels`, file, line, "Flatten it.");
}

/** Aliases share values, so a tiny file can expand to a huge or endless tree. */
function checkExpansion(data: unknown, file: string, line: number): void {
  let values = 0;
  const count = (value: unknown, depth: number): void => {
    if (++values > LIMITS.yamlValues) {
      fail(`it expands to over ${LIMITS.yamlValues} values`, file, line, "Use fewer aliases.");
    }
    if (depth > LIMITS.yamlDepth) failTooDeep(file, line);
    if (typeof value !== "object" || value === null) return;
    for (const child of Object.values(value)) count(child, depth + 1);
  };
  count(data, 0);
}

/** Finds a repeated key. The library can do that too, but takes quadratic time. */
function repeatedKey(
  document: Document,
  { lastKeyWins }: YamlOptions,
): { key: string; offset: number } | undefined {
  let repeated: { key: string; offset: number } | undefined;
  visit(document, {
    Map(_, { items, flow }): void {
      if (lastKeyWins && !flow) return;
      const seen = new Set<string>();
      for (const { key: node } of items) {
        if (!isScalar(node) || typeof node.value === "symbol") continue;
        const key = String(node.value);
        if (seen.has(key)) repeated ??= { key, offset: node.range?.[0] ?? 0 };
        seen.add(key);
      }
    },
  });
  return repeated;
}

const FIXES: Record<string, string> = {
  BAD_DQ_ESCAPE: "Use single quotes: inside double quotes, YAML reads a backslash as an escape.",
  BLOCK_AS_IMPLICIT_KEY: "Check the indentation, and put quotes around a value that holds a colon.",
  MISSING_CHAR: "Look for a missing quote, bracket or colon, or a missing --- after front matter.",
  TAB_AS_INDENT: "Indent with spaces.",
};

function offsetOf(document: Document, path: DataPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    if (isMap(node)) {
      const pair = node.items.findLast((item) =>
        isScalar(item.key) && String(item.key.value) === String(key)
      );
      if (!pair || !isScalar(pair.key)) break;
      offset = pair.key.range?.[0] ?? offset;
      node = pair.value;
    } else if (isSeq(node) && node.items[Number(key)] !== undefined) {
      node = node.items[Number(key)];
      offset = (node as { range?: number[] }).range?.[0] ?? offset;
    } else break;
  }
  return offset;
}

interface Parsed {
  document: Document;
  lineCounter: LineCounter;
}

/**
 * The library reads a debugging variable for every token, and prints if it is set. Under Deno those
 * reads take much of the time, so we hide the environment while it parses.
 */
function parseQuietly(text: string): Parsed {
  const lineCounter = new LineCounter();
  const { env } = process;
  process.env = {};
  try {
    const options = { merge: true, uniqueKeys: false, prettyErrors: false };
    const document = parseDocument(text, { ...options, lineCounter, logLevel: "silent" });
    return { document, lineCounter };
  } finally {
    process.env = env;
  }
}

/** Retries with continuation lines indented. If that fails too, the first errors are kept. */
function parseAsQuartoDoes(text: string): Parsed {
  const asWritten = parseQuietly(text);
  if (asWritten.document.errors.length === 0) return asWritten;
  const indented = parseQuietly(indentContinuations(text));
  return indented.document.errors.length === 0 ? indented : asWritten;
}

/** Parses YAML; `toFileLine` maps a line of `text` to a line of `file` when it is only a part. */
export function parseYaml(
  text: string,
  file: string,
  toFileLine: (line: number) => number = (line) => line,
  options: YamlOptions = {},
): YamlSource {
  if (text.length > LIMITS.yamlBytes) {
    fail(`it is over ${megabytes(LIMITS.yamlBytes)}`, file, toFileLine(1), "Split it.");
  }
  const { document, lineCounter } = parseAsQuartoDoes(text);
  const lineAt = (offset: number): number => toFileLine(lineCounter.linePos(offset).line || 1);
  const [error] = document.errors;
  if (error?.code === "RESOURCE_EXHAUSTION") failTooDeep(file, toFileLine(1));
  if (error) {
    fail(
      error.message,
      file,
      lineAt(error.pos[0]),
      FIXES[error.code] ?? "Correct the YAML on that line.",
    );
  }
  const repeated = repeatedKey(document, options);
  if (repeated) throw new RepeatedKeyError(repeated.key, file, lineAt(repeated.offset));
  let data: unknown;
  try {
    data = document.toJS({ maxAliasCount: 10_000 });
  } catch (error) {
    fail(messageOf(error), file, toFileLine(1), "Check its anchors and aliases.");
  }
  checkExpansion(data, file, toFileLine(1));
  return { file, data, lineOf: (path) => lineAt(offsetOf(document, path)) };
}

/** Reads a YAML file; `name` is how messages spell it. */
export function readYaml(path: string, name: string = path, options?: YamlOptions): YamlSource {
  return parseYaml(readText(path, name), name, undefined, options);
}
