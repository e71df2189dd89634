import { dirname } from "node:path";
import { UserError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { isInside, relativePosix } from "../../base/paths.ts";
import { shellWord } from "../../base/shell_words.ts";
import type { Survey, SurveyEntry } from "./survey.ts";

const bytesOf = (entry: SurveyEntry): number => entry.kind === "file" ? entry.bytes : 0;

/**
 * What to advise for `--link`. We take the largest folder or file that holds no document, and then
 * its deepest folder that still has nine tenths of its size.
 */
function heaviest(
  { entries }: Survey,
  weigh: (entry: SurveyEntry) => number,
  homes: string[],
): string | undefined {
  const weights = new Map([...entries].map(([path, entry]) => [path, weigh(entry)]));
  for (const path of [...entries.keys()].reverse()) {
    const folder = dirname(path);
    if (folder !== path) weights.set(folder, weights.get(folder)! + weights.get(path)!);
  }
  const [first, ...rest] = [...weights].sort(([, a], [, b]) => b - a)
    .filter(([path]) => !homes.some((home) => isInside(path, home)));
  const deepest = rest.findLast(([path, weight]) =>
    weight > 0.9 * first[1] && entries.get(path)!.kind === "folder" && isInside(first[0], path)
  );
  return (deepest ?? first)?.[0];
}

/** Refuses a tree that is too large to copy, and names the part to link. */
export function refuseIfTooLarge(survey: Survey, homes: string[], cwd: string): void {
  const bytes = survey.entries.values().reduce((sum, entry) => sum + bytesOf(entry), 0);
  const isTooMany = survey.entries.size > LIMITS.sandboxEntries;
  if (!isTooMany && bytes <= LIMITS.sandboxBytes) return;
  const limit = isTooMany
    ? `${LIMITS.sandboxEntries.toLocaleString("en")} files and folders`
    : `${LIMITS.sandboxBytes / 2 ** 30} GB`;
  const part = relativePosix(cwd, heaviest(survey, isTooMany ? () => 1 : bytesOf, homes) ?? cwd);
  throw new UserError(
    `Cannot copy the tree for a render that runs code: it holds over ${limit}, ` +
      `and its largest part is ${part}`,
    {
      fix: `If no code writes there, pass ${shellWord(`--link=${part}`)}, ` +
        "or list it under `link` in quarto-smoke's defaults.",
    },
  );
}
