import { lineWith } from "../source_lines.ts";
import { type Cause, quotedIn } from "./cause.ts";

/** Quarto may blame missing packages for any error, so we take the message from TeX. */
const FAILURE = /^compilation failed-.*\n+([^]*?)\n+see .* for more information/m;

export function latexCause(log: string): Cause | undefined {
  const printed = FAILURE.exec(log)?.[1].replaceAll("^^M", "");
  if (!printed) return undefined;
  // A long message goes on in lines that start with its sender, such as `(fontspec)`.
  const [headline, ...rest] = printed.replace(/\n\([\w-]+\) {2,}/g, " ").split("\n");
  // TeX breaks the line that it was reading at the point of the error.
  const [, before = "", after = ""] = /^l\.\d+ (?:\.\.\.)?(.*)\n?(.*)/m.exec(printed) ?? [];
  const command = headline.startsWith("Undefined control sequence")
    ? /\\[a-zA-Z@]+(?= *$)/.exec(rest[0] ?? "")?.[0]
    : undefined;
  const environment = /Environment (\S+) undefined/.exec(headline)?.[1];
  const names = quotedIn(headline).map((name) => name.replace(/\.(?:sty|cls|tex)$/, ""));
  const character = /Unicode character (\S+)/.exec(headline)?.[1];
  const read = `${before}${after.trim().replace(/\.\.\.$/, "")}`.replace(/\\[()]/g, "$");
  // A missing file is noticed only on the line after the one that asks for it.
  const context = /not found/.test(headline) ? [] : [read, before.replace(/\\[()]/g, "$")];
  const clues = [...context.filter((text) => text.trim().length > 3), command, character];
  return {
    message: `LaTeX: ${headline.replace(/^LaTeX Error: /, "")}${command ? ` ${command}` : ""}`,
    detail: rest.join("\n").replace(/^Type X to quit[^]*?^Enter file name:.*/m, ""),
    locate: ({ lines }) => lineWith(lines(), ...clues, environment && `{${environment}}`, ...names),
  };
}
