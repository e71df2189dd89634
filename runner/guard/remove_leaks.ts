import { chmodSync, realpathSync, rmdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { replaceFile, unfinishedWriteTarget } from "../base/atomic_write.ts";
import { messageOf, UserError } from "../base/errors.ts";
import { ancestors, isInside, kindOf } from "../base/paths.ts";
import { readBytes } from "../base/text_file.ts";
import { readFolder } from "../base/walk.ts";
import type { Page } from "../project/page.ts";
import type { Leak } from "../verify/site/drafts/leak.ts";
import type { Inspection } from "../verify/site/inspection.ts";
import { withoutEntries } from "./index_entries.ts";
import type { Keeper } from "./kept_files.ts";

/** What is to become of one file of the output. */
export interface Removal {
  /** In the output. */
  path: string;
  /** The hidden pages that are the reason: for a `part`, one for each entry or link. */
  drafts: Page[];
  /** What is taken out of a file that stays. Absent when the whole file goes. */
  part?: "item" | "link";
  /** What the file then holds. */
  rest?: Uint8Array;
}

function removalOf({ output }: Inspection, path: string, leaks: Leak[]): Removal[] {
  const whole = leaks.filter(({ removable }) => removable === "file");
  if (whole.length > 0) return [{ path, drafts: whole.map(({ draft }) => draft) }];
  const entries = output.indexes.get(path) ?? [...output.recorded.values()].flat();
  const positions = new Set(leaks.map(({ removable }) => Number(removable)));
  const bytes = readBytes(output.files.get(path)!, output.nameOf(path));
  const rest = withoutEntries(path, bytes, positions, entries.length);
  return rest ? [{ path, drafts: leaks.map(({ draft }) => draft), part: "item", rest }] : [];
}

/** A source can be a link into the output, and what it leads to is then the only copy. */
function sourceTest({ site, output }: Inspection): (path: string) => boolean {
  const sources = new Set([...site.tree.values()].map((real) => realpathSync(real)));
  return (path) => {
    const file = output.files.get(path)!;
    const place = join(realpathSync(dirname(file)), basename(file));
    const namesake = join(site.config.dir, path);
    return sources.has(place) || (kindOf(namesake) === "file" && realpathSync(namesake) === place);
  };
}

/** How to be rid of `leaks`, in the order in which to do it. It only reads. */
export function planRemovals(inspection: Inspection, leaks: Leak[]): Removal[] {
  if (leaks.length === 0) return [];
  const isSource = sourceTest(inspection);
  const isPage = ({ path }: Removal): number => +inspection.output.pages.has(path);
  // Pages go last: after a kill, they still tell the next run what they load.
  return [...Map.groupBy(leaks, ({ path }) => path)].filter(([path]) => !isSource(path))
    .flatMap(([path, group]) => removalOf(inspection, path, group))
    .sort((a, b) => isPage(a) - isPage(b));
}

/** Even an empty folder gives a page's name away. */
function removeEmptied(folder: string, outputDir: string): void {
  for (const each of ancestors(folder)) {
    if (isInside(each, outputDir) || readFolder(each).length > 0) return;
    rmdirSync(each);
  }
}

/** No link is followed: the output's files were listed without, and each is unlinked or replaced. */
export function carryOut(
  { site, output }: Inspection,
  { path, rest }: Removal,
  keeper: Keeper,
): void {
  const file = output.files.get(path)!;
  try {
    if (rest) {
      const { mode } = statSync(file);
      keeper.copy(file, path);
      replaceFile(file, rest);
      return chmodSync(file, mode);
    }
    keeper.move(file, path);
    removeEmptied(dirname(file), site.config.outputDir);
  } catch (error) {
    throw new UserError(
      `Cannot take what is hidden out of "${output.nameOf(path)}": ${messageOf(error)}`,
      {
        fix: "Check that the output folder and the project's .quarto folder are writable, and " +
          "that no program holds the file open.",
      },
    );
  }
}

/** Removes what a killed run was writing, and says whether there was any. */
export function clearHalfWritten({ output }: Inspection): boolean {
  const halves = [...output.files.values()].filter((file) => unfinishedWriteTarget(basename(file)));
  for (const file of halves) rmSync(file, { force: true });
  return halves.length > 0;
}
