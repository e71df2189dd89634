import { messageOf } from "../../../base/errors.ts";
import { megabytes } from "../../../base/limits.ts";
import { lineAt } from "../../../base/line_finder.ts";
import { rememberedFor } from "../../../base/remembered.ts";
import { readText } from "../../../base/text_file.ts";
import type { Page } from "../../../project/page.ts";
import { type Inspection, mustBeGone } from "../inspection.ts";
import { isHtml } from "../output/read_output.ts";
import { type DraftPhrases, ENOUGH_PHRASES, matchesIn, type TextMatch } from "./draft_phrases.ts";
import { mayHoldProse, textOfFile } from "./file_text.ts";
import type { Leak } from "./leak.ts";
import { eachPhrase } from "./phrases.ts";

/** Reading a PDF takes far longer than reading a page, so copied ones share a budget. */
const COPIED_PDF_BYTES = 2 * 1024 * 1024;
const MOST_BYTES = 128 * 1024 * 1024;
/** Leaks that put the text of a draft in a file, and not just a link to it. */
const QUOTING_RULES = /^draft-(page|format|source|in-(search|feed|llms))$/;

/** Searches all that is not HTML, which is searched as it is read. */
async function matchesInFiles(inspection: Inspection): Promise<TextMatch[]> {
  const { site, output, note, drafts, draftText: { draftPhrases } } = inspection;
  if (draftPhrases.size === 0) return [];
  const subject = drafts.some((draft) => mustBeGone(inspection, draft))
    ? "Drafts' text"
    : "Hidden text";
  const inPlace = site.config.outputDir === site.config.dir;
  const files = [...output.files].filter(([path]) => !isHtml(path) && mayHoldProse(path))
    .filter(([path]) => !inPlace || output.indexes.has(path) || path.endsWith(".llms.md"))
    .map(([path, real]) => ({ path, real, size: Deno.statSync(real).size }));
  const matches: TextMatch[][] = [];
  let budget = COPIED_PDF_BYTES;
  for (const { path, real, size } of files.sort((a, b) => a.size - b.size)) {
    if (/\.pdf$/i.test(path) && site.tree.has(path) && (budget -= size) < 0) {
      note(
        `${subject} in copied PDFs beyond the smallest ${megabytes(COPIED_PDF_BYTES)} of them`,
      );
      continue;
    }
    try {
      if (size > MOST_BYTES) throw new Error(`it is over ${megabytes(MOST_BYTES)}`);
      matches.push(matchesIn(draftPhrases, path, await textOfFile(real)));
    } catch (error) {
      note(`${subject} in ${output.nameOf(path)}: ${messageOf(error)}`);
    }
  }
  return matches.flat();
}

/** Every passage that is in the output. Drafts and hidden content share the one search. */
export const textMatches: (inspection: Inspection) => Promise<TextMatch[]> = rememberedFor(
  async (inspection) => [...inspection.draftText.inPages, ...await matchesInFiles(inspection)],
);

/** The words of a passage that were found, and their line where the file is plain text. */
export function evidence(
  { output, draftText: { draftPhrases } }: Inspection,
  { path, passage, phrases }: TextMatch,
): { quote: string; line?: number } {
  const isFound = (key: number): boolean => phrases.has(draftPhrases.get(key)!);
  const firstEnd = (text: string): number | undefined => {
    let first: number | undefined;
    eachPhrase(text, (key, _, end) => first ??= isFound(key) ? end : undefined);
    return first;
  };
  const before = passage.text.slice(0, firstEnd(passage.text)).trim().split(/\s+/);
  const quote = before.slice(-8).join(" ").slice(-80);
  if (/\.(pdf|docx|pptx|xlsx|od.|epub|zip)$/i.test(path)) return { quote };
  const text = readText(output.files.get(path)!);
  const end = firstEnd(text);
  return { quote, line: end === undefined ? undefined : lineAt(text, end) };
}

function phraseCounts(draftPhrases: DraftPhrases): Map<Page, number> {
  const counts = new Map<Page, number>();
  for (const { passages } of draftPhrases.values()) {
    for (const draft of new Set(passages.flatMap(({ drafts }) => drafts))) {
      counts.set(draft, (counts.get(draft) ?? 0) + 1);
    }
  }
  return counts;
}

function ownersOf({ phrases }: TextMatch): Page[] {
  const [first, ...rest] = [...phrases].map(({ passages }) =>
    passages.flatMap(({ drafts }) => drafts)
  );
  return [...new Set(first)].filter((draft) => rest.every((drafts) => drafts.includes(draft)));
}

/** Drafts' text in the output, less what the leaks already `known` explain. */
export async function textLeaks(inspection: Inspection, known: Leak[]): Promise<Leak[]> {
  const { output, pageAt, site, drafts, draftText: { draftPhrases } } = inspection;
  if (!drafts.some((draft) => mustBeGone(inspection, draft))) return [];
  const matches = await textMatches(inspection);
  const reported = new Set(known.map(({ draft, path }) => `${draft.source}\n${path}`));
  const owned = matches.map((match) => ({ ...match, owners: ownersOf(match) }));
  // Text that drafts share is attributed to one that is known to be out, if there is one.
  const out = new Set([
    ...known.map(({ draft }) => draft),
    ...owned.flatMap(({ owners }) => owners.length === 1 ? owners : []),
  ]);
  const attributed = owned.flatMap(({ owners, ...match }) => {
    if (!owners.every((draft) => mustBeGone(inspection, draft))) return [];
    if (owners.length > 1 && owners.some((draft) => out.has(draft))) return [];
    const isShared = owners.length > 1;
    return owners.map((draft) => ({
      ...match,
      isShared,
      draft,
      key: `${draft.source}\n${match.path}`,
    }));
  }).filter(({ key }) => !reported.has(key));
  const holdingDrafts = new Set(
    known.filter(({ rule }) => QUOTING_RULES.test(rule)).map(({ path }) => path),
  );
  const totals = phraseCounts(draftPhrases);
  return [...Map.groupBy(attributed, ({ key }) => key).values()].flatMap((group) => {
    const [best] = group.sort((a, b) =>
      +a.isShared - +b.isShared || b.phrases.size - a.phrases.size
    );
    const { draft, path } = best;
    const count = group.reduce((sum, { phrases }) => sum + phrases.size, 0);
    const isMuch = count >= totals.get(draft)! / 4;
    if (!isMuch && best.phrases.size < ENOUGH_PHRASES) return [];
    // A stray sentence in a file that no page makes may well be where the draft took it from.
    const isStray = !pageAt(path) && !output.indexes.has(path) && count < 4 * ENOUGH_PHRASES;
    // Drafts borrow from each other, so a file that gives one away has a little of the others.
    const isBorrowed = holdingDrafts.has(path) && (!isMuch || pageAt(path)?.draft !== undefined);
    const { quote, line } = evidence(inspection, best);
    const fix = site.tree.has(path) || pageAt(path)
      ? "Take the draft's text out of that file, or out of what it is made from, and render again."
      : undefined;
    const subject = `…${quote}…`;
    const what = `Text that only it has ("${subject}") is published`;
    const isMinor = best.isShared || isBorrowed || (isStray && !isMuch);
    return [{ draft, rule: "draft-text", subject, path, line, what, fix, isMinor }];
  });
}
