import { dirname } from "node:path";
import { toPosix } from "../../base/paths.ts";
import type { Finding } from "../../model/finding.ts";
import type { BaselineEntry } from "../../model/report.ts";
import { projectDirOf, type Test } from "../../model/test.ts";
import { describes, withoutCounts } from "./without_ids.ts";

/** These say that something was not checked, which must never become a reason to pass. */
const UNCHECKED = /^(?:site-(?:config|output)|not-checked)$|-unreadable$|render-failed$/;

/** What a site's rules find, and warnings. A check that someone wrote has `expect-failure`. */
export function isRecordable({ rule, page, severity }: Finding): boolean {
  return !UNCHECKED.test(rule) && (severity === "warning" || page !== undefined);
}

/** Text without what differs from one run, checkout or machine to the next. */
function portable(text: string, test: Test): string {
  const home = toPosix(projectDirOf(test) ?? dirname(test.path));
  return text.replaceAll("\\", "/").replaceAll(`${home}/`, "")
    .replace(/[^\s"'`(]*\/quarto-(?:session|input)[^\s"'`)]*/g, "TEMP")
    .replace(/(?<=\.\w+)(?::\d+)+|,?(?: at| on)? (?:line|column) \d+/g, "")
    .replace(/ as of \d{4}-\d\d-\d\d(?:[T ]\d[\d:.]*(?: ?(?:Z|UTC|[+-][\d:]+))?)?/g, "")
    .replace(/\s+/g, " ").trim().normalize();
}

export function entryOf(finding: Finding, test: Test): BaselineEntry {
  const { rule, id, subject, page, message, cause } = finding;
  return {
    rule,
    id,
    subject: subject && portable(subject, test),
    page: page?.normalize(),
    message: portable(message.replace(`, but ${cause}`, ""), test),
    count: 1,
  };
}

function isSame(a: BaselineEntry, b: BaselineEntry): boolean {
  if (a.id && b.id) return a.id === b.id && a.subject === b.subject;
  return withoutCounts(a.message) === withoutCounts(b.message);
}

function isReworded(a: BaselineEntry, b: BaselineEntry): boolean {
  return a.id ? !b.id && describes(b.message, a) : b.id !== undefined && describes(a.message, b);
}

const ruleAndPage = ({ rule, page }: BaselineEntry): string => `${rule}\n${page ?? ""}`;

/**
 * Pairs what was found with what was recorded, each as often as its `count` allows. `known` has the
 * entries of `found` that were paired in full, and `unused` what is left of `recorded`.
 */
export function matchEntries(
  found: BaselineEntry[],
  recorded: BaselineEntry[],
): { known: Set<BaselineEntry>; unused: BaselineEntry[] } {
  const left = recorded.map((entry) => ({ ...entry }));
  const candidates = Map.groupBy(left, ruleAndPage);
  const unpaired = new Map(found.map((entry) => [entry, entry.count]));
  for (const isMatch of [isSame, isReworded]) {
    for (const entry of found) {
      for (const old of candidates.get(ruleAndPage(entry)) ?? []) {
        const pairs = Math.min(old.count, unpaired.get(entry)!);
        if (pairs === 0 || !isMatch(old, entry)) continue;
        old.count -= pairs;
        unpaired.set(entry, unpaired.get(entry)! - pairs);
      }
    }
  }
  const known = new Set(found.filter((entry) => unpaired.get(entry) === 0));
  return { known, unused: left.filter(({ count }) => count > 0) };
}

/** Each entry once, with the count of the list that has most of it. */
export function unionOf(lists: BaselineEntry[][]): BaselineEntry[] {
  const all = lists.reduce((union, list) => [...union, ...matchEntries(union, list).unused], []);
  const keyOf = (entry: BaselineEntry): string =>
    [ruleAndPage(entry), entry.id, entry.id ? entry.subject : withoutCounts(entry.message)].join();
  return [...Map.groupBy(all, keyOf).values()].map((same) => (
    { ...same[0], count: same.reduce((sum, { count }) => sum + count, 0) }
  ));
}
