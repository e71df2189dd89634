import { statSync } from "node:fs";
import { extname } from "node:path";
import { isDocument } from "../../base/paths.ts";
import { isScriptDocument } from "../../base/script.ts";
import { readText } from "../../base/text_file.ts";
import { elementsOf, type Markdown, replaceRanges, textAt } from "../../document/element.ts";
import { readWithIncludes } from "../../document/includes.ts";
import { readShortcodes } from "../../document/inlines.ts";
import { parseMarkdown } from "../../document/markdown.ts";
import { looseNamesIn, namesIn } from "../../project/mentions.ts";
import type { ExtensionRequests } from "../extensions/use.ts";
import { type Behaviour, behaviourOf, enablesExecution, withPlainKeys } from "./volatility.ts";

/** What a text may mean as paths. */
export interface Names {
  /** These count only if a file has just that name. */
  exact: Set<string>;
  /** These may also be folders, globs, or files with the ending left out. */
  loose: Set<string>;
  /** Names of pages, as in links. One whose start is not known begins with `*`. */
  pages: Set<string>;
}

/** What one file says about a render that uses it. */
export interface SourceScan extends Behaviour, ExtensionRequests {
  path: string;
  /** A document's markdown, less its expectations. */
  text?: string;
  /** Absent for a file that is not text, or that cannot be read. */
  names?: Names;
  /** Its code, if it has any, may build a path that leads out of its folder. */
  leavesFolder?: boolean;
  /** Its code, if it has any, may read other documents. */
  readsDocuments?: boolean;
  enablesExecution?: boolean;
  hasRemoteImage?: boolean;
  /** It has the source, expectations included, copied into the output. */
  showsSource?: boolean;
  embedsResources?: boolean;
  hasListing?: boolean;
  unfreezes?: boolean;
  addsEngine?: boolean;
}

const CODE = /^\.(?:lua|s?css|sass|html?|tex|sty|cls|typ|ejs|m?js|ts|r|py|jl|sh|latex|template)$/;
const PAGE = /\.(?:qmd|r?md|r?markdown|ipynb|py|jl|r)$/i;
const LEAVES_FOLDER =
  /\.\.[\\/"']|["']~?\/\w|\bhere[:(]|projroot|\.parents?\b|dirname|pardir|setwd|chdir|root\.dir|etenv|environ\b|__DIR__/;
const READS_DOCUMENTS =
  /\.(?:qmd|r?md|ipynb)\$?["']|\bknit_(?:child|expand)|\bipynb\.fs\b|\bimport(?:_ipynb|nb)\b|%run\b|\b(?:list\.files|dir_ls|r?glob|(?:list|iter|scan|read|walk)dir|os\.walk|list_directory)\(/i;
const MOST_CODE_BYTES = 1024 * 1024;

/**
 * A document's text less its `_quarto.tests` block, which no render sees. A block that cannot be
 * cut out with certainty stays in.
 */
export function withoutExpectations(text: string): string {
  const block =
    /^(\s*---\n(?:(?!---|\.\.\.).*\n)*?_quarto:\n(?: .*\n)*?)( +)tests:\n(?:\2 .*\n|\n)*/
      .exec(text);
  if (!block || /(?:^|[\s[{,])&\w/.test(block[0].slice(block[1].length))) return text;
  return block[1] + text.slice(block[0].length);
}

/** A shortcode in a path could stand for anything, so it becomes a glob's star. */
function withGlobs(text: string): string {
  const shortcodes = readShortcodes(text).sort((a, b) => a.start - b.start);
  return replaceRanges(text, shortcodes, () => "*");
}

/** The names in a text that end like a page's source. */
export function pageNamesIn(text: string): Set<string> {
  const lines = text.split("\n").filter((line) =>
    /\.(?:\w*md|\w*down|ipynb|py|jl|r)\b/i.test(line)
  );
  return new Set([...namesIn(withGlobs(lines.join("\n")))].filter((name) => PAGE.test(name)));
}

function scanCode(path: string, text: string): SourceScan {
  // A filter or a template may put anything before a name.
  const start = /\.(?:lua|ejs)$/.test(path) ? "*" : "";
  const pages = new Set([...pageNamesIn(text)].map((name) => start + name));
  return {
    ...behaviourOf(path, text, "code"),
    path,
    names: { exact: namesIn(text), loose: looseNamesIn(text, "code"), pages },
    leavesFolder: LEAVES_FOLDER.test(text),
    readsDocuments: READS_DOCUMENTS.test(text),
    showsSource: /\bio\.(?:open|lines)/.test(text),
  };
}

/** What is the same for YAML and for markdown. */
function scanSettings(path: string, text: string, settings: string): SourceScan {
  const plain = withPlainKeys(text);
  return {
    path,
    settings,
    shortcodes: readShortcodes(text).flatMap(({ name }) => name ?? []),
    leavesFolder: LEAVES_FOLDER.test(text),
    enablesExecution: enablesExecution(text),
    hasRemoteImage: /!\[[^\n]{0,500}?\]\(<?https?:/.test(text),
    showsSource: /\b(?:code-tools|keep-source|keep-md|code-links):|meta _quarto/.test(plain),
    embedsResources: /\b(?:embed-resources|self-contained):/.test(plain),
    unfreezes: /\bfreeze:\s*false/i.test(plain),
    addsEngine: /\bengines:/.test(plain),
    hasListing: /\blisting:/.test(plain),
  };
}

function scanYaml(path: string, text: string): SourceScan {
  return {
    ...behaviourOf(path, text, "yaml"),
    ...scanSettings(path, text, text),
    names: { exact: namesIn(text), loose: looseNamesIn(text, "yaml"), pages: pageNamesIn(text) },
  };
}

/** A link to a page does not make that page a part of this one, so its target is cut out. */
function withoutPageLinks(markdown: Markdown): string {
  const targets = elementsOf(markdown, "link")
    .filter(({ target = "" }) => isDocument(target.replace(/#.*/, "")))
    .map(({ content, end }) => ({ start: content.end, end }));
  return replaceRanges(markdown.text, targets, () => "]");
}

function scanMarkdown(path: string, markdown: Markdown): SourceScan {
  const text = withoutExpectations(markdown.text);
  const blocks = elementsOf(markdown, "yaml").map((block) => textAt(markdown, block));
  const cellOptions = text.match(/^(?:#|\/\/|%%)\| .*/gm) ?? [];
  const settings = withoutExpectations([...blocks, ...cellOptions].join("\n"));
  const rawTypst = elementsOf(markdown, "raw").filter(({ name }) => name === "typst")
    .map(({ content }) => textAt(markdown, content));
  // As in `{{< include my notes.md >}}`.
  const shortcodeValues = elementsOf(markdown, "shortcode")
    .map(({ content }) => `"${textAt(markdown, content).trim()}"`);
  const loose = looseNamesIn(settings, "yaml").union(looseNamesIn(withGlobs(text), "markdown"));
  return {
    ...behaviourOf(path, text, "markdown", [settings, ...rawTypst].join("\n")),
    ...scanSettings(path, text, settings),
    text,
    names: {
      exact: namesIn(
        [withoutExpectations(withoutPageLinks(markdown)), ...shortcodeValues].join("\n"),
      ),
      loose: isScriptDocument(path) ? loose.union(looseNamesIn(text, "code")) : loose,
      pages: pageNamesIn(text),
    },
    readsDocuments: READS_DOCUMENTS.test(text),
  };
}

function scanByEnding(path: string): SourceScan {
  if (isDocument(path) || isScriptDocument(path)) {
    return scanMarkdown(path, readWithIncludes(path).document.markdown);
  }
  if (/\.ya?ml(\.local)?$/.test(path)) return scanYaml(path, readText(path));
  if (/execute-results[\\/][^\\/]*\.json$/.test(path)) {
    // Frozen results hold the markdown that code printed, which can link to pages.
    const pages = pageNamesIn(readText(path).replaceAll("\\n", "\n"));
    return { path, names: { exact: new Set(), loose: new Set(), pages } };
  }
  const ending = extname(path).toLowerCase();
  if (!CODE.test(ending) && !path.endsWith(".Rprofile")) return { path };
  if (statSync(path).size <= MOST_CODE_BYTES) return scanCode(path, readText(path));
  // Large scripts and styles are bundles, which name no other files.
  if (ending !== ".lua") return { path };
  return { path, volatile: "uses a Lua file too large to follow", readsUnnamed: true };
}

/** Quarto reads an included file as markdown, whatever its ending. */
export function scanSource(path: string, isIncluded = false): SourceScan {
  try {
    return isIncluded ? scanMarkdown(path, parseMarkdown(readText(path))) : scanByEnding(path);
  } catch {
    return { path, volatile: "uses a file that cannot be read" };
  }
}
