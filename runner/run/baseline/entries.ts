import { dirname } from "node:path";
import { toPosix } from "../../base/paths.ts";
import type { Finding } from "../../model/finding.ts";
import type { BaselineEntry } from "../../model/report.ts";
import { projectDirOf, type Test } from "../../model/test.ts";

/** These say that something was not checked, which must never become a reason to pass. */
const UNCHECKED = /^(?:site-(?:config|output)|not-checked)$|-unreadable$/;

const NAME = /"[^"]*"|(?<!\w)'[^']*'|\{\{<.*?>\}\}|[^\s"`(]*[./@#_][^\s"`,;)]*[\p{L}\d/]/gu;

/** What a site's rules find, and warnings. A check that someone wrote has `expect-failure`. */
export function isRecordable({ rule, page, severity }: Finding): boolean {
  return !UNCHECKED.test(rule) && (severity === "warning" || page !== undefined) &&
    !/render-failed$/.test(rule);
}

/** A finding without what differs from one run, checkout or machine to the next. */
export function entryOf({ rule, page, message, cause }: Finding, test: Test): BaselineEntry {
  const home = toPosix(projectDirOf(test) ?? dirname(test.path));
  const stable = message.replace(`, but ${cause}`, "")
    .replaceAll("\\", "/").replaceAll(`${home}/`, "")
    .replace(/[^\s"'`(]*\/quarto-(?:session|input)[^\s"'`)]*/g, "TEMP")
    .replace(/(?<=\.\w+)(?::\d+)+|,?(?: at| on)? (?:line|column) \d+/g, "")
    .replace(/ as of \d{4}-\d\d-\d\d(?:[T ]\d[\d:.]*(?: ?(?:Z|UTC|[+-][\d:]+))?)?/g, "")
    .replace(/\s+/g, " ").trim().normalize();
  return { rule, page: page?.normalize(), message: stable, count: 1 };
}

function wordsOf({ message }: BaselineEntry): string[] {
  // A count, as in "on 12 pages", grows with the site.
  return message.replace(/(?<= )\d+ (\p{L}+?)s?\b/gu, "N $1").split(" ");
}

/** The words that are the user's own: what is quoted, paths, addresses and labels. */
function namesIn({ message, page }: BaselineEntry): string[] {
  const names = message.match(NAME);
  const bare = (names ?? []).map((name) => name.replace(/^["']|["']$/g, ""));
  return [...new Set(bare)].filter((name) => name !== page).sort();
}

function isSame(a: BaselineEntry, b: BaselineEntry): boolean {
  return wordsOf(a).join(" ") === wordsOf(b).join(" ");
}

/** Where just one word differs, it is likely a name, as in "citation smith not found". */
function isReworded(a: BaselineEntry, b: BaselineEntry): boolean {
  const [these, those] = [wordsOf(a), wordsOf(b)];
  const isAnother = these.length === those.length &&
    these.filter((word, at) => word !== those[at]).length === 1;
  // With no name to go by, what a render or a cell said may be anything.
  const isQuoted = ({ page, message }: BaselineEntry): boolean => !page || message.includes(": ");
  if (isAnother || (namesIn(a).length === 0 && [a, b].some(isQuoted))) return false;
  return namesIn(a).join("\n") === namesIn(b).join("\n");
}

const topicOf = ({ rule, page }: BaselineEntry): string => `${rule}\n${page ?? ""}`;

/** Pairs what was found with what was recorded, each as often as its `count` allows. */
export function matchEntries(
  found: BaselineEntry[],
  recorded: BaselineEntry[],
): { known: Set<BaselineEntry>; unused: BaselineEntry[] } {
  const left = recorded.map((entry) => ({ ...entry }));
  const byTopic = Map.groupBy(left, topicOf);
  const known = new Set<BaselineEntry>();
  for (const isMatch of [isSame, isReworded]) {
    for (const entry of found.filter((each) => !known.has(each))) {
      const match = byTopic.get(topicOf(entry))?.find((old) => old.count && isMatch(old, entry));
      if (!match) continue;
      match.count--;
      known.add(entry);
    }
  }
  return { known, unused: left.filter(({ count }) => count > 0) };
}

/** Each entry once, as often as the list that has most of it. */
export function unionOf(lists: BaselineEntry[][]): BaselineEntry[] {
  const union = new Map<string, BaselineEntry>();
  for (const list of lists) {
    for (const [key, same] of Map.groupBy(list, (each) => `${topicOf(each)}\n${wordsOf(each)}`)) {
      const count = same.reduce((sum, each) => sum + each.count, 0);
      if (count > (union.get(key)?.count ?? 0)) union.set(key, { ...same[0], count });
    }
  }
  return [...union.values()];
}
