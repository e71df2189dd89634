// Quarto has hundreds of options that take a path, and extensions add their own. So we do not look
// for options: anything in a source that could be a path is tried, and kept if such a file exists.

/** What a text might mean as paths. */
export interface Names {
  /** Count only if a file has just that name. */
  exact: Set<string>;
  /** Whole values, which may also be folders, globs, or files with the ending left out. */
  loose: Set<string>;
  /** Pages that are linked to. They are not read, but Quarto warns if one is gone. */
  linked: Set<string>;
}

export type TextKind = "markdown" | "yaml" | "code";

const WORD = /[^\s"'`<>()[\]{},;=|*]+/g;
const QUOTED = [/"([^"\n]{1,300})"/g, /'([^'\n]{1,300})'/g];
const ENCLOSED = [
  /\]\((.{1,300}?\.\w+)[\s)]/g,
  /<([^<>\n]{1,300})>/g,
  /\(([^()\n]{1,300})\)/g,
  /\{\{<\s*\w+\s+(.{1,300}?)\s*>\}\}/g,
];
const IMAGE = /!\[[^\n]{0,500}?\]\(([^\s()]{1,300})/g;
const BRACED = /\{([^{}\n]{1,300})\}/g;
/** A Pandoc template's partial, which takes the template's ending. */
const PARTIAL = /\$(?:\{\s*)?(?:[\w.-]{1,100}:)?([\w./-]{1,200})\(\)/g;
const SHORTCODE = /\{\{<[^\n]{1,300}?>\}\}/g;
const YAML_VALUE = [/(?:^|:|-)[ \t]+([^\n#:]{1,300})(?: #.*)?$/gm, /[[,]([^,[\]\n]{1,300})/g];
/** A link to a page does not make that page a part of this one. */
const PAGE_LINK = /\]\(([^()\n]{0,300}\.(?:qmd|[Rr]?md|ipynb))(?:#[^()\n]*)?\)/g;

function spellings(name: string): string[] {
  const plain = name.trim().replaceAll("\\", "/");
  const bare = plain.replace(/[#?].*|[.:!]+$/, "");
  try {
    return [plain, bare, decodeURI(bare)];
  } catch {
    return [plain, bare];
  }
}

function collect(into: Set<string>, text: string, patterns: RegExp[]): void {
  for (const pattern of patterns) {
    for (const match of text.matchAll(pattern)) {
      const name = match[1] ?? match[0];
      if (name.length > 300 || name.includes("://") || name.includes("\0")) continue;
      if (pattern === WORD && !/[./]./.test(name)) continue;
      for (const spelling of spellings(name)) if (spelling) into.add(spelling);
    }
  }
}

/** A document's YAML blocks and cell options. */
export function metadataOf(markdown: string): string {
  return [...markdown.matchAll(/^---[ \t]*\n[^]*?\n(?:---|\.\.\.)[ \t]*$|^(?:#|\/\/|%%)\| .*/gm)]
    .join("\n");
}

export function namesIn(text: string, kind: TextKind): Names {
  const names: Names = { exact: new Set(), loose: new Set(), linked: new Set() };
  const content = kind === "markdown" ? text.replace(PAGE_LINK, "]") : text;
  collect(names.exact, content, [WORD, ...QUOTED, ...ENCLOSED]);
  if (kind === "code") {
    collect(names.loose, text, [...QUOTED, BRACED, PARTIAL]);
    for (const name of [...names.loose]) {
      // In code, a star is part of a pattern. Lua's require("a.b") is the file a/b.lua.
      if (name.includes("*")) names.loose.delete(name);
      else names.loose.add(name.replaceAll(".", "/"));
    }
  } else {
    const yaml = kind === "yaml" ? text : metadataOf(text);
    collect(names.loose, yaml, [...QUOTED, ...YAML_VALUE]);
    if (kind === "markdown") {
      collect(names.linked, text, [PAGE_LINK]);
      // A shortcode in an image's path could stand for anything.
      const withGlobs = text.replace(SHORTCODE, "*");
      collect(names.loose, withGlobs, [IMAGE, /\\in(?:put|clude\w*)\{(.*?)\}/g]);
    }
  }
  return names;
}
