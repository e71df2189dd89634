import { headOf } from "../../base/phrases.ts";
import { asOnTerminal } from "../../base/terminal_text.ts";
import { type LogRecord, type Output, withWholeWords } from "../../model/output.ts";
import type { Problem } from "../check.ts";

export function withoutColour(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/\x1b\[[0-9;]*[A-Za-z]/g, "");
}

export function recordsAt({ log }: Pick<Output, "log">, level: string): LogRecord[] {
  return log.filter((record) => record.levelName.toUpperCase() === level);
}

/** How Pandoc and Lua begin a warning or an error. */
const WARNING_START = /^(?:\([WE]\) |\[WARNING\] |(?:WARNING|ERROR) \()/;
/** Enough pieces to hold such a beginning and its colour, at one character each. */
const LOOK_AHEAD = 24;

/** Quarto's own messages that have no line end. They come through no pipe, and are always whole. */
const QUARTO_MESSAGES = [
  /^(?:pandoc .*|metadata|)$/,
  /^\[typst\]: Compiling .*\.\.\.$/,
  /^\s*(?:Rendering (?:PDF|qmd embeds|notebook previews|JATS sub-articles)|Running script '.*')$/,
  /^\s*(?:running \S+ - \d+|making index|generating bibliography|Re-compiling document .*)$/,
  /^\s*(?:\[ *\d+\/\d+\] .+|Starting \S+ kernel\.\.\.|Cell \d+\/\d+.*\.\.\.)$/,
];

function isQuartoMessage(piece: string): boolean {
  // A piece that is all colour comes from a pipe.
  const text = withoutColour(piece) || piece;
  return text.startsWith("Output created: ") ||
    QUARTO_MESSAGES.some((message) => message.test(text));
}

/**
 * The INFO messages, with split lines joined again. Quarto logs what Pandoc and Lua print in the
 * pieces that the pipe delivers, and a piece can end anywhere.
 */
export function wholeInfo(output: Pick<Output, "log">): string[] {
  const pieces = recordsAt(output, "INFO").map(({ msg }) => msg);
  const messages: string[][] = [];
  for (const [index, piece] of pieces.entries()) {
    const isContinuation = index > 0 && !withoutColour(pieces[index - 1]).endsWith("\n") &&
      !isQuartoMessage(pieces[index - 1]) && !isQuartoMessage(piece) &&
      !WARNING_START.test(withoutColour(pieces.slice(index, index + LOOK_AHEAD).join("")));
    if (isContinuation) messages.at(-1)!.push(piece);
    else messages.push([piece]);
  }
  return messages.map((parts) => withoutColour(parts.join("")));
}

/** Quarto logs this after every failure, and it names no cause. */
const GENERIC_FAILURE = "Error encountered when rendering files";

/** Frames of Quarto's own stacks, in JavaScript and in Lua. */
const OWN_FRAMES = [
  /^stack trace(back)?:$/i,
  /^\s+at .*(:\d+:\d+\)?|\(<anonymous>\))$/,
  /^\t(\[C\]|\[string |\(\.\.\.tail calls|.*[\\/](filters[\\/]main|(datadir|filters[\\/]modules)[\\/]\w+)\.lua:\d+: in )/,
];

/** Drops the place in Quarto's own Lua that printed a line, which is no help to an author. */
export function withoutOrigin(line: string): string {
  return line.replace(/^(WARNING|ERROR|FATAL) \(.*?:-?\d+\) /, "");
}

/** The lines of a text, without those that say nothing about the document. */
export function linesIn(text: string): string[] {
  return asOnTerminal(text).split("\n").map((line) => headOf(line.trimEnd(), 400)).filter((line) =>
    line && line !== GENERIC_FAILURE && !OWN_FRAMES.some((frame) => frame.test(line))
  );
}

export function linesOf(records: LogRecord[]): string[] {
  return withWholeWords(records).flatMap(({ msg }) => linesIn(msg));
}

/** A log as one text, in which the pieces that programs printed run together again. */
export function plainLog(log: LogRecord[]): string {
  const records = log.filter(({ msg, levelName }) =>
    levelName !== "DEBUG" && msg !== GENERIC_FAILURE
  );
  return asOnTerminal(records.map(({ msg, level }) => level > 20 ? `\n${msg}\n` : msg).join(""));
}

const MOST_RECORDS = 20;

/** One problem for each different message at `level`. */
export function loggedAt(output: Output, level: "WARN" | "ERROR", fix?: string): Problem[] {
  const texts = new Set(recordsAt(output, level).map((record) => linesOf([record]).join("\n")));
  if (output.exitCode !== 0) texts.delete("");
  return [...texts].slice(0, MOST_RECORDS).map((text) => {
    const [first, ...rest] = text.split("\n");
    return {
      id: level === "WARN" ? "logged-warning" : "logged-error",
      subject: first,
      message: `The render logged ${level === "WARN" ? "a warning" : "an error"}: ${first}`,
      detail: rest.slice(0, 20).join("\n") || undefined,
      fix,
    };
  });
}
