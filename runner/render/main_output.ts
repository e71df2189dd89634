import { parse } from "node:path";

/**
 * Picks the document's output from the files that a render wrote. We trust the file that Quarto
 * announces only if it was really written. For a book's chapter, Quarto announces the book's front
 * page, so there we prefer the path that the configuration gives.
 */
export function mainOutput(
  input: string,
  written: string[],
  announced: string | undefined,
  expected: () => string | undefined,
): string | undefined {
  const reported = written.find((file) => file === announced);
  const stem = parse(input).name;
  if (reported && (parse(reported).name !== "index" || !reported.endsWith(".html"))) {
    return reported;
  }
  const configured = expected();
  return written.find((file) => file === configured) ?? reported ??
    written.find((file) => parse(file).name === stem && file !== input);
}
