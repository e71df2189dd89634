import { decodeUrl } from "../../../project/site_paths.ts";
import type { Cursor, OutputPage, TagAttributes, UnresolvedMarkup } from "./page.ts";

/** Collects the markup that a page still shows. `depth` counts the open elements. */
export interface UnresolvedReader {
  open(name: string, attributes: TagAttributes, depth: number): void;
  text(text: string): void;
  close(depth: number): void;
}

const CODE = new Set(["pre", "code", "kbd", "samp", "tt", "textarea", "template", "svg", "math"]);
const VERBATIM = /(^| )(math|sourceCode|cell-output-(stdout|stderr))( |$)/;
const SUSPECT = /\?[@a-z]|\{\{<|:::/;
const VARIABLE = /\?(?:invalid )?((?:var|meta|env|brand)(?: type)?:[^\s?#&/]*[\p{L}\p{N}_])/gu;

const IN_PROSE: [UnresolvedMarkup["kind"], RegExp][] = [
  ["variable", VARIABLE],
  ["shortcode", /\{\{<\s*([\w-]+)/g],
  // R's `package:::name` is no fence.
  ["fence", /(?<![\w:]):{3,}[ \t]*(\{[^}\n]*\}?|)|:{3,}(?!\S)/g],
];

export function unresolvedReader(page: OutputPage, { line, region }: Cursor): UnresolvedReader {
  /** The depth at which each part was opened, or 0 outside it. */
  const at = { code: 0, strong: 0, citation: 0, reference: 0 };
  let cited: string[] = [];
  // The parser gives text in pieces, which end at every entity.
  let run = "";
  const add = (kind: UnresolvedMarkup["kind"], name = ""): void => {
    page.unresolved.push({
      kind,
      name: name.replace(" type:", ":"),
      line: line(),
      region: region(),
    });
  };
  const readCitation = (): void => {
    if (at.strong && cited.includes(run.slice(0, -1))) add("citation", run.slice(0, -1));
    // With no bibliography a citation stays as it was typed, and a bare `@name` is a handle.
    else if (/^\[.*@/s.test(run)) cited.forEach((key) => add("citation", key));
  };
  const flush = (): void => {
    if (!run) return;
    if (at.reference) add("crossref", run.replace(/^\?/, ""));
    else if (at.strong && run.startsWith("?@")) add("crossref", run.slice(2));
    else if (at.citation) readCitation();
    else if (SUSPECT.test(run)) {
      for (const [kind, sign] of IN_PROSE) {
        for (const [, name] of run.matchAll(sign)) add(kind, name);
      }
    }
    run = "";
  };
  return {
    open(name, { class: classes, href, src, "data-cites": keys }, depth): void {
      flush();
      if (at.code) return;
      if (CODE.has(name) || (classes && VERBATIM.test(classes))) at.code = depth;
      else if (name === "strong") at.strong ||= depth;
      else if (classes?.includes("quarto-unresolved-ref")) at.reference = depth;
      else if (keys) {
        at.citation = depth;
        cited = keys.split(" ");
      }
      const url = href ?? src;
      if (!url?.includes("?")) return;
      for (const [, name] of decodeUrl(url).matchAll(VARIABLE)) add("variable", name);
    },
    text(text): void {
      if (!at.code) run += text;
    },
    close(depth): void {
      flush();
      if (depth === at.code) at.code = 0;
      if (depth === at.strong) at.strong = 0;
      if (depth === at.citation) at.citation = 0;
      if (depth === at.reference) at.reference = 0;
    },
  };
}
