import { basename } from "node:path";
import { UserError } from "../../base/errors.ts";
import { asList, isMapping, valueAt } from "../../base/plain_data.ts";
import { decodeText, readBytes } from "../../base/text_file.ts";
import { openArchive } from "../archive.ts";
import { isBinary } from "../output_file.ts";
import { pdfText } from "../pdf.ts";
import { WITHOUT_ADDED_METADATA } from "./added_metadata.ts";

/** The entries that hold an archive's content. The others hold dates and random ids. */
const CONTENT: Record<string, RegExp> = {
  ".docx": /^word\/document\.xml$/,
  ".odt": /^content\.xml$/,
  ".pptx": /^ppt\/slides\/slide\d+\.xml$/,
  ".epub": /\.xhtml$/,
};

async function archiveText(path: string, content: RegExp): Promise<string> {
  const archive = await openArchive(path);
  const { parseXml } = await import("../xpath.ts");
  const { serializeToWellFormedString } = await import("slimdom");
  const entries = archive.entries.filter((entry) => content.test(entry)).sort();
  if (entries.length === 0) {
    throw new UserError(`Cannot compare ${archive.name}: it has no content`);
  }
  return entries.map((entry) => {
    const xml = parseXml(archive.read(entry));
    // A picture's description holds the path of a temporary file.
    for (const picture of xml.getElementsByTagName("pic:cNvPr")) picture.setAttribute("descr", "");
    // Office XML is one long line, of which a diff would show nothing useful.
    return `${entry}\n${serializeToWellFormedString(xml).replaceAll("><", ">\n<")}\n`;
  }).join("");
}

function notebookText(text: string): string {
  let notebook: unknown;
  try {
    notebook = JSON.parse(text);
  } catch {
    // A mask can leave a snapshot that is no longer JSON.
    return text;
  }
  for (const cell of asList(valueAt(notebook, "cells"))) {
    if (isMapping(cell) && /^[0-9a-f-]+$/.test(String(cell.id))) cell.id = "<uuid>";
  }
  const kernel = valueAt(notebook, "metadata", "kernelspec");
  if (isMapping(kernel)) delete kernel.path;
  return `${JSON.stringify(notebook, null, 2)}\n`;
}

/** Whether output of this kind is binary. `kind` is an extension, such as ".docx". */
export function isBinaryKind(kind: string): boolean {
  return kind === ".pdf" || kind in CONTENT;
}

/** What an output holds, as text. A snapshot may be that text already, or a copy of the output. */
export async function contentOf(path: string, kind: string, isOutput = false): Promise<string> {
  const bytes = readBytes(path, basename(path));
  if (isBinaryKind(kind) && (isOutput || isBinary(String.fromCharCode(...bytes.subarray(0, 5))))) {
    return kind === ".pdf" ? await pdfText(path) : await archiveText(path, CONTENT[kind]);
  }
  const { text } = decodeText(bytes);
  return kind === ".ipynb" ? notebookText(text) : WITHOUT_ADDED_METADATA[kind]?.(text) ?? text;
}
