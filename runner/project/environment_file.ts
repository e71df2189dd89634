import { variableName } from "../base/host.ts";
import { kindOf } from "../base/paths.ts";
import { readText } from "../base/text_file.ts";

export type Variables = Record<string, string>;

const ASSIGNMENT = /^[ \t]*(?:export\s+)?(\w+)[ \t]*=[ \t]*(?:'([^']*)'|"([^"]*)"|([^\n#]*)).*/gm;
const REFERENCE = /\$\{(\w+)(?::-([^}]*))?\}|(?<!\\)\$(\w+)/g;
const ESCAPES: Variables = { n: "\n", r: "\r", t: "\t" };

/**
 * Reads an `_environment` file as Quarto does, which is not as a shell does. `$NAME` is expanded
 * only outside quotes. It means the file's own variable, else that of `env`, else "undefined".
 */
export function readEnvironmentFile(path: string, env: Variables): Variables {
  if (kindOf(path) !== "file") return {};
  const written = new Map<string, string>();
  const unquoted = new Set<string>();
  for (const [, name, single, double, bare] of readText(path).matchAll(ASSIGNMENT)) {
    written.set(name, single ?? double?.replace(/\\([nrt])/g, (_, c) => ESCAPES[c]) ?? bare.trim());
    if (bare) unquoted.add(name);
  }
  // `open` holds the names that are being expanded, so that a circle ends.
  const expand = (text: string, open: string[]): string =>
    text.replace(REFERENCE, (_, braced, fallback = "undefined", name = braced) => {
      const value = written.get(name) ?? env[variableName(name)];
      return value === undefined || open.includes(name) ? fallback : expand(value, [...open, name]);
    });
  return Object.fromEntries(
    [...written].map(([name, text]) => [name, unquoted.has(name) ? expand(text, [name]) : text]),
  );
}
