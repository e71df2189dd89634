import type { LogRecord, Output } from "../../model/output.ts";
import type { Problem } from "../check.ts";
import { shorten } from "../excerpt.ts";

export function withoutColour(text: string): string {
  // deno-lint-ignore no-control-regex
  return text.replace(/\x1b\[[0-9;]*[A-Za-z]/g, "");
}

export function recordsAt({ log }: Output, level: string): LogRecord[] {
  return log.filter((record) => record.levelName.toUpperCase() === level);
}

/** How Pandoc and Lua begin a line that tells of trouble. */
const TROUBLE = /^(?:\([WE]\) |\[WARNING\] |(?:WARNING|ERROR) \()/;
/** Enough pieces to hold such a beginning and its colour, at one character each. */
const LOOK_AHEAD = 24;

/**
 * The INFO messages, with torn lines made whole. Quarto logs what Pandoc and Lua print in the pieces
 * that the pipe delivers, which can end anywhere. Its own messages may lack a line end too, so one
 * of those can run into the next.
 */
export function wholeInfo(output: Output): string[] {
  const pieces = recordsAt(output, "INFO").map(({ msg }) => msg);
  const messages: string[][] = [];
  for (const [index, piece] of pieces.entries()) {
    const isTorn = index > 0 && !withoutColour(pieces[index - 1]).endsWith("\n") &&
      !TROUBLE.test(withoutColour(pieces.slice(index, index + LOOK_AHEAD).join("")));
    if (isTorn) messages.at(-1)!.push(piece);
    else messages.push([piece]);
  }
  return messages.map((parts) => withoutColour(parts.join("")));
}

/** Quarto logs this after every failure, and it names no cause. */
const AFTERTHOUGHT = "Error encountered when rendering files";

/** Frames of Quarto's own stacks, in JavaScript and in Lua. */
const OWN_FRAMES = [
  /^stack trace(back)?:$/i,
  /^\s+at .*(:\d+:\d+\)?|\(<anonymous>\))$/,
  /^\t(\[C\]|\[string |\(\.\.\.tail calls|.*[\\/](filters[\\/]main|(datadir|filters[\\/]modules)[\\/]\w+)\.lua:\d+: in )/,
];

/** Drops the place in Quarto's own Lua that printed a line, which is no help to an author. */
export function withoutOrigin(line: string): string {
  return line.replace(/^(WARNING|ERROR|FATAL) \(.*?:\d+\) /, "");
}

/** What records say, without the lines that say nothing about the document. */
export function linesOf(records: LogRecord[]): string[] {
  return records.flatMap(({ msg }) => withoutColour(msg).split(/\r?\n/))
    .map((line) => shorten(line.trimEnd(), 400))
    .filter((line) =>
      line && line !== AFTERTHOUGHT && !OWN_FRAMES.some((frame) => frame.test(line))
    );
}

const MOST_RECORDS = 20;

/** One problem for each different message at `level`. */
export function loggedAt(output: Output, level: "WARN" | "ERROR", fix?: string): Problem[] {
  const texts = new Set(recordsAt(output, level).map((record) => linesOf([record]).join("\n")));
  if (output.exitCode !== 0) texts.delete("");
  return [...texts].slice(0, MOST_RECORDS).map((text) => {
    const [first, ...rest] = text.split("\n");
    return {
      message: `The render logged ${level === "WARN" ? "a warning" : "an error"}: ${first}`,
      detail: rest.slice(0, 20).join("\n") || undefined,
      fix,
    };
  });
}

/** Pandoc and Lua report at level INFO, so the cause may be there with no ERROR line at all. */
export function renderFailure(output: Output): Problem {
  const lines = linesOf(output.log.filter((record) => record.levelName !== "DEBUG"));
  const [logged] = linesOf(recordsAt(output, "ERROR"));
  const marked = lines.findIndex((line) =>
    line === logged || /^\W{0,2}(error|fatal)\b/i.test(line)
  );
  // Some of Pandoc's errors carry no mark.
  const start = marked === -1 ? lines.findLastIndex((line) => /^Could not /.test(line)) : marked;
  const rule = "render-failed";
  const failed = `The render failed with exit status ${output.exitCode}`;
  if (start === -1) {
    return { rule, message: failed, detail: lines.slice(-15).join("\n") || undefined };
  }
  // Pandoc says "Error running filter x:" on one line, and why on the next.
  const at = lines[start].endsWith(":") && lines[start + 1] ? start + 1 : start;
  const cause = withoutOrigin(lines[at]).replace(/^ERROR: /, "");
  const detail = lines.length > at + 1 || at > start
    ? lines.slice(start, start + 25).join("\n")
    : undefined;
  return { rule, message: `${failed}: ${cause}`, detail };
}
