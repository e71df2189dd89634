import type { SourceDocument } from "../../base/front_matter.ts";
import { lineAt } from "../../base/text_file.ts";
import { includesIn } from "../includes.ts";
import type { Location } from "../layers.ts";
import type { Page } from "../page.ts";

/** A page's markdown with its includes in their places, as Pandoc gets it. */
export interface PageText {
  text: string;
  placeOf(offset: number): Location;
}

/** Files that include each other several times over grow without bound. */
const MOST_LINES = 1_000_000;

export function pageText({ document, includes, source }: Page): PageText {
  const lines: { text: string; from: SourceDocument; line: number }[] = [];
  const add = (from: SourceDocument, open: SourceDocument[]): void =>
    from.body.split("\n").forEach((text, index) => {
      const [names = []] = /^\s*\{\{<.*>\}\}\s*$/.test(text)
        ? includesIn(text, from.file, source)
        : [];
      const [included] = names.flatMap((name) => includes.filter(({ file }) => file === name));
      const isFollowed = included && !open.includes(included) && lines.length < MOST_LINES;
      if (isFollowed) add(included, [...open, included]);
      lines.push({ text: isFollowed ? "" : text, from, line: index + 1 });
    });
  add(document, [document]);
  const text = lines.map((line) => line.text).join("\n");
  return {
    text,
    placeOf(offset): Location {
      const { from, line } = lines[lineAt(text, offset) - 1];
      return { file: from.file, line: from.fileLine(line) };
    },
  };
}

/** Spaces in place of `text`, so that offsets and lines stay as they are. */
export function blanked(text: string): string {
  return text.replace(/[^\n]+/g, (line) => " ".repeat(line.length));
}
