import { parse } from "node:path";

/**
 * Which of the files that a render wrote is the document's output. The renderer's word is taken
 * only for a file that it really wrote. For a book's chapter it names the book's front page, so
 * there the place that the project's configuration gives comes first.
 */
export function mainOutput(
  input: string,
  written: string[],
  announced: string | undefined,
  expected: () => string | undefined,
): string | undefined {
  const said = written.find((file) => file === announced);
  const stem = parse(input).name;
  if (said && (parse(said).name !== "index" || !said.endsWith(".html"))) return said;
  const configured = expected();
  return written.find((file) => file === configured) ?? said ??
    written.find((file) => parse(file).name === stem && file !== input);
}
