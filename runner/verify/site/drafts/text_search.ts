import { messageOf } from "../../../base/errors.ts";
import { megabytes } from "../../../base/limits.ts";
import { lineAt, readText } from "../../../base/text_file.ts";
import type { Page } from "../../../project/page.ts";
import { type Inspection, mustBeGone } from "../inspection.ts";
import { isHtml } from "../output/read_output.ts";
import { mayHoldProse, textOfFile } from "./file_text.ts";
import type { Leak } from "./leak.ts";
import { eachPhrase, type Sieve, sieveOf } from "./phrases.ts";
import { ENOUGH_PHRASES, type Passage, type Secret, type Secrets } from "./secrets.ts";

/** A passage of a draft, found in a file of the output. */
export interface Sighting {
  path: string;
  passage: Passage;
  phrases: Set<Secret>;
}

/** Reading a PDF takes far longer than reading a page, so copied ones share a budget. */
const COPIED_PDF_BYTES = 2 * 1024 * 1024;
const MOST_BYTES = 128 * 1024 * 1024;
/** Leaks that put the text of a draft in a file, and not just a link to it. */
const QUOTING_RULES = /^draft-(page|format|source|in-(search|feed|llms))$/;

const sieves = new WeakMap<Secrets, Sieve>();

export function sightingsIn(secrets: Secrets, path: string, text: string): Sighting[] {
  if (secrets.size === 0) return [];
  if (!sieves.has(secrets)) sieves.set(secrets, sieveOf(secrets.keys()));
  const found = new Map<Passage, Set<Secret>>();
  eachPhrase(text, (key, check) => {
    const secret = secrets.get(key);
    if (secret?.check !== check) return;
    for (const passage of secret.passages) {
      found.set(passage, (found.get(passage) ?? new Set<Secret>()).add(secret));
    }
  }, sieves.get(secrets));
  return [...found].filter(([passage, phrases]) => phrases.size >= passage.enough)
    .map(([passage, phrases]) => ({ path, passage, phrases }));
}

/** Searches all that is not HTML, which is searched as it is read. */
export async function sightingsInFiles(
  inspection: Inspection,
  secrets: Secrets,
): Promise<Sighting[]> {
  const { site, output, note, drafts } = inspection;
  if (secrets.size === 0 || !drafts.some((draft) => mustBeGone(inspection, draft))) return [];
  const inPlace = site.config.outputDir === site.config.dir;
  const files = [...output.files].filter(([path]) => !isHtml(path) && mayHoldProse(path))
    .filter(([path]) => !inPlace || output.indexes.has(path) || path.endsWith(".llms.md"))
    .map(([path, real]) => ({ path, real, size: Deno.statSync(real).size }));
  const sightings: Sighting[][] = [];
  let budget = COPIED_PDF_BYTES;
  for (const { path, real, size } of files.sort((a, b) => a.size - b.size)) {
    if (/\.pdf$/i.test(path) && site.tree.has(path) && (budget -= size) < 0) {
      note(
        `Drafts' text in copied PDFs beyond the smallest ${megabytes(COPIED_PDF_BYTES)} of them`,
      );
      continue;
    }
    try {
      if (size > MOST_BYTES) throw new Error(`it is over ${megabytes(MOST_BYTES)}`);
      sightings.push(sightingsIn(secrets, path, await textOfFile(real)));
    } catch (error) {
      note(`Drafts' text in ${output.nameOf(path)}: ${messageOf(error)}`);
    }
  }
  return sightings.flat();
}

/** The words of a passage that were found, and their line where the file is plain text. */
function evidence(
  { output }: Inspection,
  secrets: Secrets,
  { path, passage, phrases }: Sighting,
): { quote: string; line?: number } {
  const isFound = (key: number): boolean => phrases.has(secrets.get(key)!);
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

function phraseCounts(secrets: Secrets): Map<Page, number> {
  const counts = new Map<Page, number>();
  for (const { passages } of secrets.values()) {
    for (const draft of new Set(passages.flatMap(({ drafts }) => drafts))) {
      counts.set(draft, (counts.get(draft) ?? 0) + 1);
    }
  }
  return counts;
}

function ownersOf({ phrases }: Sighting): Page[] {
  const [first, ...rest] = [...phrases].map(({ passages }) =>
    passages.flatMap(({ drafts }) => drafts)
  );
  return [...new Set(first)].filter((draft) => rest.every((drafts) => drafts.includes(draft)));
}

/** Turns sightings into leaks, less those that the leaks already `known` explain. */
export function textLeaks(
  inspection: Inspection,
  secrets: Secrets,
  sightings: Sighting[],
  known: Leak[],
): Leak[] {
  const { output, pageAt, site } = inspection;
  const reported = new Set(known.map(({ draft, path }) => `${draft.source}\n${path}`));
  const owned = sightings.map((sighting) => ({ ...sighting, owners: ownersOf(sighting) }));
  // Text that drafts share is laid at the door of one that is known to be out, if there is one.
  const out = new Set([
    ...known.map(({ draft }) => draft),
    ...owned.flatMap(({ owners }) => owners.length === 1 ? owners : []),
  ]);
  const charges = owned.flatMap(({ owners, ...sighting }) => {
    if (!owners.every((draft) => mustBeGone(inspection, draft))) return [];
    if (owners.length > 1 && owners.some((draft) => out.has(draft))) return [];
    const isShared = owners.length > 1;
    return owners.map((draft) => ({
      ...sighting,
      isShared,
      draft,
      key: `${draft.source}\n${sighting.path}`,
    }));
  }).filter(({ key }) => !reported.has(key));
  const holdingDrafts = new Set(
    known.filter(({ rule }) => QUOTING_RULES.test(rule)).map(({ path }) => path),
  );
  const totals = phraseCounts(secrets);
  return [...Map.groupBy(charges, ({ key }) => key).values()].flatMap((group) => {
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
    const { quote, line } = evidence(inspection, secrets, best);
    const fix = site.tree.has(path) || pageAt(path)
      ? "Take the draft's text out of that file, or out of what it is made from, and render again."
      : undefined;
    const what = `Text that only it has ("…${quote}…") is published`;
    const isDoubtful = best.isShared || isBorrowed || (isStray && !isMuch) || undefined;
    return [{ draft, rule: "draft-text" as const, path, line, what, fix, isDoubtful }];
  });
}
