import type { SourceDocument } from "../base/front_matter.ts";
import type { Page } from "./page.ts";
import { decodeUrl, folderOf, pathFrom } from "./site_paths.ts";

const BARE_NAME = /(?<![^\s"'`()<>[\]{}=,|])[^\s"'`()<>[\]{}=,|]{1,300}/g;
const QUOTED_NAME = /["'(<]([^"'()<>\n]{1,300}\.\w{1,8})(?=["')> ])/g;
const FILE_NAME = /\.[a-z]\w{0,7}$/i;

/** Every path that a text could name, from `folder` or from the top. It errs towards too many. */
export function pathsMentioned(whole: string, folder: string): string[] {
  // Most lines have no file's extension, and that is quicker to see than that no word is a name.
  const text = whole.split("\n").filter((line) => /\.[a-z]/i.test(line)).join("\n");
  const bare = (text.match(BARE_NAME) ?? []).filter((word) => word.includes("."));
  const quoted = [...text.matchAll(QUOTED_NAME)].map((match) => match[1]);
  return [...new Set([...bare, ...quoted])]
    .map((name) => name.replace(/[?#].*|[.:;]$/, "")).filter((name) => FILE_NAME.test(name))
    .map(decodeUrl).flatMap((name) => [pathFrom(folder, name), pathFrom("", name)]);
}

/** The files that a page's text, includes and folder settings name. */
export function filesMentioned(page: Page): string[] {
  const folder = folderOf(page.source);
  const textOf = ({ body, data }: SourceDocument): string => `${body}\n${JSON.stringify(data)}`;
  return [
    ...[page.document, ...page.includes].flatMap((each) => pathsMentioned(textOf(each), folder)),
    ...page.folderLayers.flatMap(({ data, file }) =>
      pathsMentioned(JSON.stringify(data), folderOf(file))
    ),
  ];
}
