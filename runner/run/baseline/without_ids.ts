// Early baselines have only a finding's rule, page and message. Those messages can never change,
// so this file may rely on their wording. Do not edit it when you reword a message or add a rule.
import type { BaselineEntry } from "../../model/report.ts";

/** The user's own words in a message: what is quoted, paths, addresses and labels. */
const NAME = /"[^"]*"|(?<!\w)'[^']*'|\{\{<.*?>\}\}|[^\s"`(]*[./@#_][^\s"`,;)]*[\p{L}\d/]/gu;

/** A message that quotes another program. What it quotes is the subject. */
const QUOTATION = /^(?:The render warned:|The page shows an error from a cell:|Uncaught) (.*)/;

/** Words from the middle of a leaked text. Today's subject may quote more of it. */
const EXCERPT = /\("…(.+)…"\) is published$/;

/** Words that look like names, but are the same for every subject. */
const NOT_NAMES =
  /, but it is .*|such as "-07:00"|M\/D\/YY|dates as \S+|1\.5|^llms\.txt|^listings\.json/;

/** Where a rule has several messages about one subject: a phrase that tells them apart, by id. */
// deno-fmt-ignore
const PHRASES: Record<string, string> = {
  "full-page": "in full", "old-quarto": "Quarto before", "redirect": "redirect", "blank": "blank",
  "body": "published page", "sidebar": "sidebar", "navbar": "navigation", "pagination": "previous",
  "listing-link": "links to", "listings-json": "listings.json", "listing-item": "shows it",
  "feed-item": "A feed", "own-feed": "its listing", "llms-entry": "llms.txt", "llms-text": "LLMs",
  "too-few": "should have", "too-many": "at most", "unnamed-items": "of its items",
  "all-cards": "only cards", "no-such-file": "not exist", "no-file": "has no file",
  "asked-for": "Nothing in", "file-lacks": "it lacks", "file-has": " has ",
  "page-extra": "does not put", "disagree": "disagree",
  "not-a-list": "not a list", "doc-without-keys": "no keys", "draft-on-group": "on a group",
  "two-lists": "Both", "no-list": "Neither", "no-docs": "no docs", "bad-draft": "neither true",
  "misspelt-key": "` has no effect", "unquoted-date": "no quotes", "short-dates-only": "M/D/YY",
  "date-format": "dates as", "time-of-day": "time of day", "draft-as-text": "for true",
  "no-date": "no date", "date-after-docs": "date down", "order-for-zone": "suggests",
  "file-order": "another order", "no-items": "lists nothing", "empty-document": "is empty",
  "shared-file": "this file", "no-style-sheet": "no local", "wrong-format": "literal tags",
};

/** A count, as in "on 12 pages", grows with the site. */
export function withoutCounts(message: string): string {
  return message.replace(/(?<= )\d+ (\p{L}+?)s?\b/gu, "N $1");
}

function wordsOf(text: string): Set<string> {
  return new Set(text.replace(/(?<=[^\s:]):(?= |$)/g, "").match(/[^\s"'`,()[\]#…]+/g));
}

/**
 * Whether an early message describes a finding of the same rule and page: it has every word of the
 * finding's subject, and the first thing that it names is a part of that subject.
 */
export function describes(message: string, finding: BaselineEntry): boolean {
  const { id = "", subject = "", page = "" } = finding;
  const quoted = QUOTATION.exec(message)?.[1];
  if (quoted !== undefined || id === "logged") return (quoted ?? message) === subject;
  const excerpt = EXCERPT.exec(message)?.[1];
  if (excerpt && subject.includes(excerpt)) return true;
  if (!message.includes(PHRASES[id] ?? "")) return false;
  const names = message.replace(NOT_NAMES, "").match(NAME) ?? [];
  const first = names.map((name) => wordsOf(name).difference(wordsOf(page))).find(({ size }) =>
    size > 0
  );
  if (subject === page) return !first;
  return wordsOf(subject).isSubsetOf(wordsOf(message)) &&
    (!first || first.isSubsetOf(wordsOf(subject)));
}
