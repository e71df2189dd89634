/** Colours, moves of the cursor, and the wrapping of a link or a window's title. */
// deno-lint-ignore no-control-regex
const ESCAPES = /\x1b(?:\[[0-9;?]*[A-Za-z]|\][^\x07\x1b\n]*(?:\x07|\x1b\\))/g;

/** A program's output as a terminal shows it: no escapes, and the last state of a redrawn line. */
export function asOnTerminal(printed: string): string {
  const text = printed.replace(ESCAPES, "");
  if (!text.includes("\r")) return text;
  return text.split("\n").map((line) => line.split("\r").findLast((state) => state.trim()) ?? "")
    .join("\n");
}
