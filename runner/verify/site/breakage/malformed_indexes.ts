import { messageOf } from "../../../base/errors.ts";
import { lineAt } from "../../../base/line_finder.ts";
import { readText } from "../../../base/text_file.ts";
import { OLD_OUTPUT } from "../advice.ts";
import type { Inspection } from "../inspection.ts";
import { NO_URL } from "../output/indexes.ts";
import { siteSetting } from "../output/urls.ts";
import type { Violation } from "../rule.ts";

type Flaw = Omit<Violation, "rule" | "subject"> & Partial<Violation>;

const DELETE_IT = { firstStep: "Delete it." };

/** Quarto puts this in a feed, and replaces it with a page's title or text after the render. */
const PLACEHOLDER = /\{B4F502887207:/;
const PARTIAL_URL = /<(?:loc|link)>\s*(?![a-z]+:\/\/)[^<\s]/i;
// deno-lint-ignore no-control-regex
const CONTROL = /[\x00-\x08\x0b\x0c\x0e-\x1f]/;

async function syntaxFlaw(path: string, xml: string): Promise<Flaw | undefined> {
  const { parseXmlDocument } = await import("slimdom");
  try {
    parseXmlDocument(xml);
  } catch (error) {
    const line = Number(/At line (\d+)/.exec(messageOf(error))?.[1] ?? 1);
    const written = xml.split("\n")[line - 1] ?? "";
    const fix = CONTROL.test(written)
      ? "Take the control character, often a terminal's colour code, out of the page's text or output."
      : /&(?!#?\w+;)/.test(written)
      ? 'Quarto does not escape the "&" on that line. Take it out of the name or setting that has it.'
      : DELETE_IT;
    const message = `${path} is not well-formed XML, so readers and search engines refuse it`;
    return { id: "bad-xml", message, line, fix, detail: messageOf(error).split("\n")[0] };
  }
}

function contentFlaw(
  { site: { config } }: Inspection,
  path: string,
  xml: string,
): Flaw | undefined {
  const waiting = xml.search(PLACEHOLDER);
  if (waiting !== -1) {
    const message = `${path} was left unfinished`;
    return { id: "unfinished", message, line: lineAt(xml, waiting), fix: OLD_OUTPUT };
  }
  const partial = xml.search(PARTIAL_URL);
  if (partial === -1) return undefined;
  const url = siteSetting(config, "site-url");
  if (typeof url !== "string" || url.includes("://")) {
    const message = `${path} has a URL with no host`;
    return { id: "no-host", message, line: lineAt(xml, partial), fix: OLD_OUTPUT };
  }
  const place = config.locate([config.type === "book" ? "book" : "website", "site-url"]);
  const message = `The sitemap and feeds need whole URLs, but \`site-url\` is "${url}"`;
  const fix = 'Write the whole address, from "https://".';
  return { id: "site-url", subject: url, message, fix, page: place.file, ...place };
}

/** Sitemaps, feeds and search indexes that feed readers and search engines cannot use. */
export async function malformedIndexFaults(inspection: Inspection): Promise<Violation[]> {
  const { output } = inspection;
  const faults = new Map<string, Violation>();
  for (const [path, entries] of output.indexes) {
    let flaw: Flaw | undefined;
    if (path.endsWith(".xml")) {
      const xml = readText(output.files.get(path)!);
      flaw = await syntaxFlaw(path, xml) ?? contentFlaw(inspection, path, xml);
    } else if (path === "search.json") {
      const line = entries.find(({ target }) => target === NO_URL)?.line;
      const message = `${path} has an entry that leads nowhere`;
      flaw = line ? { id: "no-url", message, line, fix: DELETE_IT } : undefined;
    }
    const file = output.nameOf(path);
    if (!flaw) continue;
    const fault = { rule: "index-malformed", subject: path, page: file, file, ...flaw };
    faults.set(`${fault.id} ${fault.subject}`, fault);
  }
  return [...faults.values()];
}
