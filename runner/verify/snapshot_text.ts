import { basename } from "node:path";
import { UserError } from "../base/errors.ts";
import { asList, isMapping, valueAt } from "../base/plain_data.ts";
import { notebookJson } from "../base/notebook.ts";
import { readText } from "../base/text_file.ts";
import { openArchive } from "./archive.ts";
import { pdfText } from "./pdf.ts";

/** The entries that hold an archive's content. The others hold dates and random ids. */
const CONTENT: Record<string, RegExp> = {
  ".docx": /^word\/document\.xml$/,
  ".odt": /^content\.xml$/,
  ".pptx": /^ppt\/slides\/slide\d+\.xml$/,
  ".epub": /\.xhtml$/,
};

async function archiveText(path: string, content: RegExp): Promise<string> {
  const archive = await openArchive(path);
  const { parseXml } = await import("./xpath.ts");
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

function notebookText(path: string): string {
  const notebook = notebookJson(readText(path, basename(path)), basename(path));
  for (const cell of asList(valueAt(notebook, "cells"))) {
    if (isMapping(cell) && /^[0-9a-f-]+$/.test(String(cell.id))) cell.id = "<uuid>";
  }
  return JSON.stringify(notebook, null, 2);
}

/** A file's content without what changes from one render to the next. `kind` is like ".docx". */
export async function comparableText(path: string, kind: string): Promise<string> {
  if (CONTENT[kind]) return await archiveText(path, CONTENT[kind]);
  if (kind === ".ipynb") return notebookText(path);
  return kind === ".pdf" ? await pdfText(path) : readText(path, basename(path));
}
