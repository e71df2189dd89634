// The last resort, for output that shows no links: the empty page of a draft, a PDF, a Word file.
import { join, posix } from "node:path";
import { valueAt } from "../../../base/plain_data.ts";
import { readTextOrNothing } from "../../../base/text_file.ts";
import { namesIn } from "../../../base/walk.ts";
import { elementsOf, replaceRanges, textWithout } from "../../../document/element.ts";
import { parseMarkdown } from "../../../document/markdown.ts";
import { firstFile, readLayer } from "../../../project/layers.ts";
import type { Page } from "../../../project/page.ts";
import { decodeUrl, folderOf, withoutExtension } from "../../../project/site_paths.ts";
import { scriptStrings } from "../output/script_strings.ts";

/** What may stand before a path: anything but a part of a longer one, or only a link's opening. */
export const ANYWHERE = /(^|[^\p{L}\p{N}_./-])$/u;
export const IN_A_LINK = /(\]\(<?|\]: *<?|href=["']?)$/;

/** The markdown that a page's code printed when it was last run. */
function printedBy(dir: string, { source }: Page): string[] {
  return [".quarto/_freeze", "_freeze"].flatMap((freezer) => {
    const folder = join(dir, freezer, withoutExtension(source), "execute-results");
    return namesIn(folder)
      .flatMap((name) => scriptStrings(readTextOrNothing(join(folder, name))));
  });
}

/** A page's texts, each with the folder from which its paths start. */
function textsOf(dir: string, page: Page): { text: string; folder: string }[] {
  const { markdown } = page.full;
  const variables = elementsOf(markdown, "shortcode").filter(({ name }) => name === "var");
  const file = variables.length > 0 ? firstFile(dir, "_variables.yml") : undefined;
  const values = file && readLayer(dir, file).data;
  const body = replaceRanges(textWithout(markdown, "comment"), variables, (written) => {
    const key = /var\s+["']?([\w.-]+)/.exec(written)?.[1];
    return key ? `${valueAt(values, ...key.split("."))}` : written;
  });
  const printed = printedBy(dir, page).map((text) => textWithout(parseMarkdown(text), "comment"));
  const text = [body, JSON.stringify(page.document.data), ...printed].join("\n")
    .replace(/(%[\da-f]{2})+/gi, decodeUrl).replace(/\\([^\w\s])/g, "$1").replaceAll("&amp;", "&");
  return [
    { text, folder: folderOf(page.source) },
    ...page.folderLayers
      .map(({ data, file }) => ({ text: JSON.stringify(data), folder: folderOf(file) })),
  ];
}

/** Returns a function that tells which of `paths` a page's sources have, after `opening`. */
export function sourceSearch(
  dir: string,
  paths: string[],
  opening: RegExp,
): (page: Page) => string[] {
  if (paths.length === 0) return () => [];
  const byName = Map.groupBy(paths, (path) => posix.basename(path));
  const longestFirst = [...byName.keys()].sort((a, b) => b.length - a.length).map(RegExp.escape);
  const names = new RegExp(`(?:${longestFirst.join("|")})(?![\\w-]|[./]\\w)`, "g");
  return (page) =>
    textsOf(dir, page).flatMap(({ text, folder }) =>
      [...text.normalize().matchAll(names)].flatMap(({ 0: name, index, input }) =>
        byName.get(name)!.filter((path) => {
          const relative = posix.relative(`/${folder}`, `/${path}`);
          return [relative, `./${relative}`, `/${path}`].some((spelling) => {
            const start = index + name.length - spelling.length;
            return start >= 0 && input.startsWith(spelling, start) &&
              opening.test(input.slice(Math.max(0, start - 10), start));
          });
        })
      )
    );
}
