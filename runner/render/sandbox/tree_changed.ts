// What we tell the user about their own files that changed during a render.
import { readFileSync } from "node:fs";
import { infoOf } from "../../base/file_info.ts";
import { LIMITS } from "../../base/limits.ts";
import { isInside, relativePosix } from "../../base/paths.ts";
import { someOf } from "../../base/phrases.ts";
import { unlessUnreadable } from "../../base/unreadable.ts";
import type { Finding } from "../../model/finding.ts";
import type { Change } from "./real_tree.ts";
import { type Saved, SAVED_DAYS, type SavingPlace } from "./saved_files.ts";

const MOST_NAMED = 10;

/** Whether this is where the run's own report goes, by `> out.txt` or `| tee out.txt`. */
export function isOurReport({ path }: Change): boolean {
  const info = infoOf(path);
  if (!info?.isFile || info.size > LIMITS.logBytes) return false;
  return /\b\d+ tests? on \d+ workers?\b/.test(
    unlessUnreadable(() => readFileSync(path, "latin1")) ?? "",
  );
}

function listed(names: string[]): string {
  return someOf([...new Set(names)], MOST_NAMED);
}

function fileNames(changes: Pick<Change, "path">[], { cwd }: SavingPlace): string {
  return listed(changes.map(({ path }) => relativePosix(cwd, path)).sort());
}

/** Sentences that say what is lost and where the rest is. The folder ends the last one. */
function whereSaved({ folder, files }: Saved, place: SavingPlace): string[] {
  const lost = [...files].flatMap(([path, isSaved]) => isSaved ? [] : { path });
  const sentences = lost.length > 0
    ? [`There is no copy of the earlier content of ${fileNames(lost, place)}.`]
    : [];
  if (!folder || lost.length === files.size) return sentences;
  const time = isInside(place.lasting, folder)
    ? `For ${SAVED_DAYS} days`
    : "Until your temporary folder is emptied";
  const which = lost.length > 0 ? " of the other files" : "";
  return [...sentences, `${time}, the earlier content${which} is kept in ${folder}`];
}

/** `blamed` are those of `all` the changes that this test made. */
export function treeChanged(
  blamed: Change[],
  all: Change[],
  saved: Saved,
  place: SavingPlace,
): Finding {
  const what = listed(blamed.map(({ path, how }) => `${how} ${relativePosix(place.cwd, path)}`));
  const blamedPaths = new Set(blamed.map(({ path }) => path));
  const others = all.filter(({ path }) => !blamedPaths.has(path));
  const alsoChanged = others.length > 0 ? [`Also changed: ${fileNames(others, place)}.`] : [];
  return {
    rule: "tree-changed",
    severity: "error",
    message: `The render's code reached out of the sandbox, and ${what} in your tree`,
    detail: [...alsoChanged, ...whereSaved(saved, place)].join("\n") || undefined,
    fix: "Use a path relative to the working folder, not an absolute path or one built from an " +
      "editable package's location. Do not write to anything that --link names.",
  };
}

/** The note about changes that fail no test. `when` ends its first sentence. */
export function changesNote(
  changes: Change[],
  when: string,
  saved: Saved,
  place: SavingPlace,
): string {
  return [`${fileNames(changes, place)} changed ${when}.`, ...whereSaved(saved, place)].join(" ");
}
