import { basename } from "node:path";
import type { getDocumentProxy } from "unpdf";
import { outputOf } from "../base/command_output.ts";
import { messageOf, UserError } from "../base/errors.ts";
import { readRenderedBytes } from "./output_file.ts";

export type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;
export type PdfPage = Awaited<ReturnType<Pdf["getPage"]>>;

function unreadable(path: string, why: string): UserError {
  return new UserError(`Cannot read ${basename(path)} as a PDF: ${why}`);
}

/** Opens a PDF with pdf.js for as long as `read` takes. */
export async function withPdf<Result>(
  path: string,
  read: (pdf: Pdf) => Promise<Result>,
): Promise<Result> {
  const { getDocumentProxy } = await import("unpdf");
  // pdf.js prints its warnings on standard output, which may be carrying a report.
  const pdf = await getDocumentProxy(readRenderedBytes(path), { verbosity: 0 }).catch((error) => {
    throw unreadable(path, messageOf(error));
  });
  try {
    return await read(pdf);
  } finally {
    await pdf.loadingTask.destroy();
  }
}

export async function mapPages<Result>(
  pdf: Pdf,
  read: (page: PdfPage) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let number = 1; number <= pdf.numPages; number++) {
    results.push(await read(await pdf.getPage(number)));
  }
  return results;
}

/** Like pdftotext's: a line for each line, and a form feed after each page. */
async function pageText(page: PdfPage): Promise<string> {
  let text = "";
  let baseline: number | undefined;
  for (const item of (await page.getTextContent()).items) {
    if (!("str" in item) || item.str === "") continue;
    // A superscript moves less than its own height, and stays on its line.
    const moved = baseline !== undefined &&
      Math.abs(item.transform[5] - baseline) > Math.max(item.height, 6);
    text += moved ? `\n${item.str.trimStart()}` : item.str;
    baseline = item.transform[5];
  }
  return `${text.replace(/ +$/gm, "")}\n\n\f`;
}

/** A PDF's text: from `program` where it is installed, as quarto-cli does, else from pdf.js. */
export async function pdfText(path: string, program: string = "pdftotext"): Promise<string> {
  let result: Deno.CommandOutput;
  try {
    const args = ["-enc", "UTF-8", path, "-"];
    result = await outputOf(new Deno.Command(program, { args, stdin: "null" }));
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    return (await withPdf(path, (pdf) => mapPages(pdf, pageText))).join("");
  }
  const decode = (bytes: Uint8Array): string =>
    new TextDecoder().decode(bytes).replaceAll("\r\n", "\n");
  if (!result.success) throw unreadable(path, decode(result.stderr).trim().split("\n")[0]);
  return decode(result.stdout);
}
