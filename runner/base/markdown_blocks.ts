/** A run of lines that is not prose, by the 0-based indexes of its first and last. */
export interface Block {
  kind: "yaml" | "code" | "comment";
  open: number;
  close: number;
}

export const OPENS_YAML = /^---[ \t]*$/;
export const CLOSES_YAML = /^(---|\.\.\.)[ \t]*$/;

type Closer = (line: string) => boolean;

/** What a line opens, and where and how to look for its end. */
function opening(
  lines: string[],
  index: number,
  isFresh: boolean,
): [Block["kind"], string, Closer] | undefined {
  const line = lines[index];
  const fence = /^\s*(`{3,}(?=[^`]*$)|~{3,})/.exec(line)?.[1];
  if (fence) {
    return [
      "code",
      fence,
      (next) => next.trimStart().startsWith(fence) && /^\s*(`+|~+)\s*$/.test(next),
    ];
  }
  if (line.trimStart().startsWith("<!--")) {
    return ["comment", "-->", (next) => next.includes("-->")];
  }
  // After text, three dashes underline a heading; before a blank line, they are a rule.
  if (!isFresh || !OPENS_YAML.test(line) || !lines[index + 1]?.trim()) return undefined;
  return ["yaml", "---", (next) => CLOSES_YAML.test(next)];
}

/** The YAML blocks, fenced code and HTML comments of a document. One left open is prose. */
export function markdownBlocks(lines: string[]): Block[] {
  const blocks: Block[] = [];
  // Looking again for an end that is known to be missing would take quadratic time.
  const missing: string[] = [];
  for (let open = 0; open < lines.length; open++) {
    const isFresh = !lines[open - 1]?.trim() || blocks.at(-1)?.close === open - 1;
    const [kind, end, closes] = opening(lines, open, isFresh) ?? [];
    if (!kind || !end || !closes || missing.some((known) => end.startsWith(known))) continue;
    let close = kind === "comment" ? open : open + 1;
    while (close < lines.length && !closes(lines[close])) close++;
    if (close === lines.length) missing.push(end);
    else {
      blocks.push({ kind, open, close });
      open = close;
    }
  }
  return blocks;
}
