import { extname } from "node:path";
import type { TextKind } from "./names.ts";

const LUA_WRITES = new RegExp(
  [
    String.raw`\bio\.open\b(?!\s*\([^(),]*(?:\([^()]*\)[^(),]*)*(?:,\s*["']rb?["']\s*)?\))`,
    String.raw`\bio\.(?:popen|output)\b|\bos\.(?:execute|remove|rename)\b`,
    String.raw`\bpandoc\.(?:pipe|mediabag\.write|utils\.run_\w+)\b|\b_quarto\.file\b`,
    String.raw`\bsystem\.(?:command|copy|make_|remove|rename|write)|require\W+(?:io|os)\b`,
    String.raw`=\s*(?:io|os|pandoc\.system)\s*(?:$|[,;])|\b(?:io|os)\[`,
  ].join("|"),
  "m",
);
const METADATA_RUNS =
  /\b(?:(?:pre|post)-render|engines|ipynb-filters):|-shell-escape\b|\bfilters:[^]{0,600}?(?:\.(?:py|[jt]s|[rR]|jl|sh|pl|hs|rb|php)\b|\btype:\s*json)/;

/** Whether this Lua can write, move or remove a file, or start a program that can. */
export function luaWrites(text: string): boolean {
  return LUA_WRITES.test(text);
}

/** Whether a render that uses this file runs something, code cells apart, that can write files. */
export function runsProgram(path: string, text: string, kind: TextKind): boolean {
  if (extname(path).toLowerCase() === ".lua") return luaWrites(text);
  if (/\.ejs(?:\.md)?$/.test(path)) return /\b(?:Deno|require|import)\b/.test(text);
  return kind !== "code" && METADATA_RUNS.test(text);
}
