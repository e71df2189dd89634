// Which paths does a text name? Quarto has hundreds of options that take a path, and extensions add
// their own. So we do not look for options: anything that could be a path counts, and the caller
// keeps the names of files that exist.
import type { SourceDocument } from "../document/source.ts";
import type { Page } from "./page.ts";
import { decodeUrl, folderOf, pathFrom } from "./site_paths.ts";

export type TextKind = "markdown" | "yaml" | "code";

const LONGEST_NAME = 300;
const WORD = /[^\s"'`<>()[\]{},=|]+/g;
/** These may end a name, as in `a.png;b.png`, `**a.png**` and JSON's `"a.png\n"`, or be part of it. */
const MAY_SEPARATE = /[;*:]|\\n/;
const QUOTED = [/"([^"\n]{1,300})"/g, /'([^'\n]{1,300})'/g];
/** Where a name can have spaces or brackets in it. */
const ENCLOSED = [
  ...QUOTED,
  /["'(<]([^"'()<>\n]{1,300}\.\w{1,8})(?=["')> ])/g,
  /\]\((.{1,300}?\.\w+)[\s)]/g,
  /<([^<>\n]{1,300})>/g,
  /\(([^()\n]{1,300})\)/g,
];
const YAML_VALUES = [
  ...QUOTED,
  /(?:^|:|-)[ \t]+([^\n#:]{1,300})(?: #.*)?$/gm,
  /[[,]([^,[\]\n]{1,300})/g,
];
/** Strings, LaTeX's arguments, and the partials of a Pandoc template. */
const CODE_VALUES = [
  ...QUOTED,
  /\{([^{}\n]{1,300})\}/g,
  /\$(?:\{\s*)?(?:[\w.-]{1,100}:)?([\w./-]{1,200})\(\)/g,
];
const MARKDOWN_VALUES = [/!\[[^\n]{0,500}?\]\(([^\s()]{1,300})/g, /\\in(?:put|clude\w*)\{(.*?)\}/g];
const FILE_ENDING = /\.[a-z]\w{0,7}$/i;

function matchesOf(text: string, patterns: RegExp[]): string[] {
  return patterns.flatMap((pattern) => Array.from(text.matchAll(pattern), (match) => match[1]));
}

/** Each name as it is written, without what may follow a path, and decoded as a URL. */
function spellingsOf(names: string[]): Set<string> {
  const spellings = new Set<string>();
  for (const name of new Set(names)) {
    if (name.length > LONGEST_NAME || name.includes("\0")) continue;
    const written = name.trim().replaceAll("\\", "/");
    const path = written.replace(/[#?].*/, "").replace(/(?<=\w)[.:;!/]+$/, "");
    spellings.add(written).add(path).add(decodeUrl(path).replaceAll("\0", ""));
  }
  spellings.delete("");
  return spellings;
}

/** Everything in a text that may be the whole name of a file, with `/` between its folders. */
export function namesIn(text: string): Set<string> {
  const words = (text.match(WORD) ?? []).filter((word) => /[./]./.test(word));
  const parts = words.flatMap((word) => word.includes("://") ? [] : word.split(MAY_SEPARATE));
  return spellingsOf([...words, ...parts, ...matchesOf(text, ENCLOSED)]);
}

/** The values in a text that may also mean a folder, a glob, or a file with its ending left out. */
export function looseNamesIn(text: string, kind: TextKind): Set<string> {
  if (kind !== "code") {
    return spellingsOf(matchesOf(text, kind === "yaml" ? YAML_VALUES : MARKDOWN_VALUES));
  }
  // In code, a star is part of a regex. Lua's require("a.b") is the file a/b.lua.
  const names = [...spellingsOf(matchesOf(text, CODE_VALUES))].filter((name) =>
    !name.includes("*")
  );
  return new Set(names.flatMap((name) => [name, name.replaceAll(".", "/")]));
}

/** The files that a text in `folder` may name, as paths in the project. */
export function pathsMentioned(text: string, folder: string): string[] {
  // Most lines have no file's ending, and it is quick to leave those out.
  const lines = text.split("\n").filter((line) => /\.[a-z]/i.test(line));
  return [...namesIn(lines.join("\n"))].filter((name) => FILE_ENDING.test(name))
    .flatMap((name) => [pathFrom(folder, name), pathFrom("", name)]);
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
