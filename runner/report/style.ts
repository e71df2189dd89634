import type { Host } from "../base/host.ts";

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, magenta: 35, cyan: 36 };

export type Style = Record<keyof typeof CODES, (text: string) => string>;

/** Colour on a terminal or under FORCE_COLOR, and never under NO_COLOR. */
export function styleFor(host: Pick<Host, "env" | "columns">): Style {
  const { NO_COLOR, FORCE_COLOR, TERM } = host.env;
  const forced = Boolean(FORCE_COLOR) && FORCE_COLOR !== "0";
  const on = !NO_COLOR && (forced || (host.columns !== undefined && TERM !== "dumb"));
  const entries = Object.entries(CODES).map(([name, code]) => [
    name,
    (text: string): string => on ? `\x1b[${code}m${text}\x1b[${code < 30 ? 22 : 39}m` : text,
  ]);
  return Object.fromEntries(entries) as Style;
}

/** Makes a user's text safe to print: drops colour codes, and escapes other control characters. */
export function printable(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/\x1b\[[0-9;]*m/g, "").replace(/\r\n/g, "\n").replace(
    /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Like `printable`, for a name that must stay on one line. */
export function printableLine(text: string): string {
  return printable(text).replaceAll("\n", "\\n");
}
