// A run or a suite may be killed while code runs, and then nobody compares the user's files. So a
// record of them lies in the workspace during each such render, for whoever removes the workspace.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { infoOf } from "../../base/file_info.ts";
import { walk } from "../../base/walk.ts";
import type { EarlierFiles } from "./backups.ts";
import { type Change, isNoise } from "./real_tree.ts";
import { type Saved, saveEarlierContent, type SavingPlace } from "./saved_files.ts";
import { fileStampAt } from "./stamps.ts";
import { changesNote, isOurReport } from "./tree_changed.ts";

interface RenderRecord {
  test: string;
  earlier: EarlierFiles;
  place: SavingPlace;
}

const RECORD = /^rendering-.*\.json$/;
/** A suite has a folder `u…` in the run's workspace, and workspaces of its own in that. */
const MAY_HOLD_RECORDS = /^(?:u|quarto-smoke-run-)/;

/** Leaves a record in the workspace until the result is disposed of. */
export function recordRender(record: RenderRecord, workspace: string): Disposable {
  const path = join(workspace, `rendering-${crypto.randomUUID()}.json`);
  writeFileSync(path, JSON.stringify(record));
  return { [Symbol.dispose]: () => rmSync(path, { force: true }) };
}

function noteFrom(path: string): string | undefined {
  // Anyone can write to a shared temporary folder.
  if (Deno.build.os !== "windows" && infoOf(path)?.uid !== Deno.uid()) return undefined;
  try {
    const { test, earlier, place }: RenderRecord = JSON.parse(readFileSync(path, "utf8"));
    const changes = earlier.files.filter((file) => fileStampAt(file.path) !== file.stamp)
      .map((file): Change => ({ path: file.path, how: "changed" }))
      .filter((change) => !isNoise(change) && !isOurReport(change));
    if (changes.length === 0) return undefined;
    const saved: Saved = { files: new Map() };
    saveEarlierContent(changes, earlier, saved, place);
    const when = `during or after a render of ${test} that was cut short`;
    return changesNote(changes, when, saved, place);
  } catch {
    // The record is half written, so its render never began.
    return undefined;
  }
}

/** Saves the earlier content of files that changed in unfinished renders, and says so. */
export function saveFromInterruptedRenders(workspace: string, note: (text: string) => void): void {
  walk(workspace, ({ name, path, isFile, isDirectory }) => {
    const text = isFile && RECORD.test(name) ? noteFrom(path) : undefined;
    if (text) note(text);
    return isDirectory && MAY_HOLD_RECORDS.test(name);
  });
}
