import { dirname } from "node:path";
import { foldersUpTo } from "../../base/search_up.ts";
import type { Output } from "../../model/output.ts";
import { firstFile } from "../../project/layers.ts";
import { decodeUrl } from "../../project/site_paths.ts";
import type { Check, Problem } from "../check.ts";
import type { HtmlPage } from "../html.ts";
import { outputFile, readRendered } from "../output_file.ts";
import { unmetPatterns } from "../patterns.ts";
import { conditionsOf, lintPair, type Pair, pairOf, regex } from "../values.ts";

/** The text of a local or embedded style sheet, unless its file is missing. */
function styleSheet(href: string, output: Output): string | undefined {
  const [, type, data] = /^data:([^,]*),(.*)/s.exec(href) ?? [];
  if (type?.endsWith(";base64")) return new TextDecoder().decode(Uint8Array.fromBase64(data));
  if (data !== undefined) return decodeUrl(data);
  const folder = dirname(outputFile(output));
  // An href that starts with a slash starts at the site's root, which is above the page.
  const roots = href.startsWith("/") ? foldersUpTo(folder, output.projectDir ?? folder) : [folder];
  const spellings = [href, decodeUrl(href.replace(/[?#].*/, ""))];
  const path = roots.map((root) => firstFile(root, ...spellings)).find(Boolean);
  return path && readRendered(path).text;
}

/** The page's local style sheets. One whose file is missing has no text. */
export function linkedSheets(page: HtmlPage, output: Output): { href: string; text?: string }[] {
  return page.select('link[rel="stylesheet"][href]').map((link) => link.attribs.href)
    .filter((href) => !/^(https?:)?\/\/|^$/i.test(href))
    .map((href) => ({ href, text: styleSheet(href, output) }));
}

export const ensureCssRegexMatches: Check<Pair<string>> = {
  name: "ensureCssRegexMatches",
  summary: "Checks the page's local style sheets, joined into one text. Every regex in the first " +
    "list must match, and none in the second. `^` and `$` match at each line.",
  example: `- ['--bs-primary: ?#336699']
- ['Comic Sans']`,
  schema: pairOf(regex),
  reads: "output",
  extensions: ["html"],
  lint: (pair) => lintPair(pair),
  async run(pair, output) {
    const page = (await import("../html.ts")).pageOf(output);
    const sheets = linkedSheets(page, output);
    const gaps = sheets.filter(({ text }) => text === undefined).map(({ href }): Problem => ({
      id: "style-sheet-missing",
      subject: `${page.name}, ${href}`,
      message: `${page.name} links the style sheet ${href}, which does not exist`,
    }));
    if (sheets.length === 0) {
      const message = `${page.name} links no local style sheet`;
      gaps.push({ id: "no-style-sheet", subject: page.name, message });
    }
    const text = sheets.map((sheet) => `${sheet.text ?? ""}\n`).join("");
    return [
      ...gaps.map((gap): Problem => ({ ...gap, severity: "warning" })),
      ...unmetPatterns(conditionsOf(pair), { name: `the style sheets of ${page.name}`, text }, "m"),
    ];
  },
};
