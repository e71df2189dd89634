import { DomUtils, parseDocument } from "htmlparser2";
import { basename } from "node:path";
import type { Mapping } from "../base/plain_data.ts";

/** What a render made, as far as it can be told from another by a check. */
export interface Trial {
  /** The main output, if it is text. */
  text: string;
  isHtml: boolean;
  /** Its style sheets, joined. */
  css: string;
}

const MOST_SIGNS = 3;
/** Numbers and hashes tend to change from one render or release to the next. */
const STEADY = /^[a-zA-Z_][a-zA-Z_-]*$/;

function selectorsOf({ text, isHtml }: Trial): { named: string[]; nested: string[] } {
  const elements = isHtml ? DomUtils.findAll(() => true, parseDocument(text).children) : [];
  const named = elements.flatMap(({ name, attribs }) => [
    ...(attribs.class ?? "").split(/\s+/).filter((word) => STEADY.test(word))
      .map((word) => `${name}.${word}`),
    ...["src", "href"].flatMap((key) => {
      const file = /^(?:script|link)$/.test(name) ? basename(attribs[key] ?? "") : "";
      return /^[a-zA-Z_.-]+$/.test(file) ? `${name}[${key}$="${file}"]` : [];
    }),
  ]);
  const nested = elements.flatMap(({ name, parent }) =>
    parent && "name" in parent && /^[\w-]+$/.test(parent.name + name)
      ? `${parent.name} > ${name}`
      : []
  );
  return { named, nested };
}

function only(these: string[], isInOther: (sign: string) => boolean): string[] {
  return [...new Set(these)].filter((sign) => !isInOther(sign)).slice(0, MOST_SIGNS);
}

function wordsOnlyIn(text: string, other: string): string[] {
  return only(text.match(/(?<![\w-])\p{L}{4,}(?![\w-])/gu) ?? [], (word) => other.includes(word));
}

/** A check that `used` passes and `unused` fails, if the two differ in a way that one can see. */
export function checkThatTells(used: Trial, unused: Trial): Mapping | undefined {
  const [ours, theirs] = [selectorsOf(used), selectorsOf(unused)];
  const elements = (kind: keyof typeof ours): string[] =>
    only(ours[kind], (selector) => theirs[kind].includes(selector));
  const classes = used.css.match(/\.[a-zA-Z][a-zA-Z_-]{3,}(?=\s*[,{])/g) ?? [];
  const styles = only(classes, (name) => unused.css.includes(name)).map((name) => `\\${name}`);
  const candidates: [string, string[][]][] = [
    ["ensureHtmlElements", [elements("named")]],
    ["ensureHtmlElements", [elements("nested")]],
    ["ensureCssRegexMatches", [styles]],
    ["ensureFileRegexMatches", [wordsOnlyIn(used.text, unused.text)]],
    ["ensureFileRegexMatches", [[], wordsOnlyIn(unused.text, used.text)]],
  ];
  const found = candidates.find(([, lists]) => lists.flat().length > 0);
  return found && { [found[0]]: found[1] };
}
