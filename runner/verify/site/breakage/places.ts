import { join } from "node:path";
import { kindOf } from "../../../base/paths.ts";
import { remembered } from "../../../base/remembered.ts";
import { elementsOf, replaceRanges } from "../../../document/element.ts";
import type { FullDocument } from "../../../document/includes.ts";
import type { Location } from "../../../project/layers.ts";
import { filesMentioned, pathsMentioned } from "../../../project/mentions.ts";
import type { Page } from "../../../project/page.ts";
import type { Site } from "../../../project/site.ts";
import { sourceAt } from "../../log/source_lines.ts";
import type { Region } from "../output/page.ts";

/** A line of a source. `file` is relative to the project. */
export interface Line extends Location {
  text: string;
  /** The text with spaces in place of code and comments. */
  prose: string;
}

/** Where something was written, and how. */
export interface SourcePlace extends Location {
  written: string;
}

/** Finds where the sources say what a page shows. */
export interface SourceFinder {
  /** A file's lines, with its includes in place. */
  linesOf(file: string): Line[];
  /** Tries each of `patterns` in turn, in the sources of that region of `page`. */
  find(page: Page | undefined, region: Region, patterns: RegExp[]): SourcePlace | undefined;
}

/** Headers, templates and listing items. */
const PART = /\.(html?|ejs|md|ya?ml)$/i;

export function literally(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

function linesIn({ document, markdown, lines }: FullDocument): Line[] {
  const unseen = elementsOf(markdown, "cell", "code block", "code span", "comment", "raw")
    .filter(({ kind, name }) => kind !== "raw" || name !== "html");
  const prose = /\.ya?ml$/i.test(document.file)
    ? markdown.text.replace(/^[ \t]*#.*/gm, "").split("\n")
    : replaceRanges(markdown.text, unseen).split("\n");
  return lines().map(({ file, line, text }, index) => ({ file, line, text, prose: prose[index] }));
}

function placeIn(lines: Line[], pattern: RegExp, view: "prose" | "text"): SourcePlace | undefined {
  const found = lines.find((each) => pattern.test(each[view]));
  return found && { file: found.file, line: found.line, written: pattern.exec(found[view])![0] };
}

export function sourcesOf({ config, pages, tree }: Site): SourceFinder {
  const linesOf = remembered((file) =>
    linesIn(pages.get(file)?.full ?? sourceAt(tree.get(file) ?? join(config.dir, file), config.dir))
  );
  const isPart = remembered((file) =>
    PART.test(file) && !pages.has(file) && kindOf(join(config.dir, file)) === "file"
  );
  const settings = config.layers.map(({ file }) => file).reverse();
  const sharedParts = [...pathsMentioned(JSON.stringify(config.data), ""), "_variables.yml"];
  /** Likeliest first. A fault in the navigation is found without reading any page. */
  function* filesBehind(page: Page | undefined, region: Region): Generator<string> {
    const isShared = region !== "body" && region !== "listing";
    if (isShared) yield* settings;
    if (page) {
      yield page.source;
      yield* page.layers.map(({ file }) => file).reverse();
      yield* filesMentioned(page).filter(isPart);
    }
    if (page || isShared) yield* sharedParts.filter(isPart);
  }
  const find: SourceFinder["find"] = (page, region, patterns) => {
    // A style sheet that a page's front matter names is the page's own, though the settings name
    // one too.
    const isOwn = page && region === "head" &&
      patterns.some((pattern) => pattern.test(JSON.stringify(page.document.data)));
    // We look in prose first, and then in code, which may write a link or draw a picture.
    for (const view of ["prose", "text"] as const) {
      for (const pattern of patterns) {
        for (const file of filesBehind(page, isOwn ? "body" : region)) {
          const place = placeIn(linesOf(file), pattern, view);
          if (place) return place;
        }
      }
    }
    return undefined;
  };
  return { linesOf, find };
}
