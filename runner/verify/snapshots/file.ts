import { rmSync } from "node:fs";
import { basename, dirname, join, parse } from "node:path";
import { writeAtomically } from "../../base/atomic_write.ts";
import { messageOf } from "../../base/errors.ts";
import { kindOf } from "../../base/paths.ts";
import type { Output } from "../../model/output.ts";
import type { SnapshotUse } from "../../model/snapshot.ts";
import type { CheckOptions, Problem } from "../check.ts";

const UPDATE = "If the output is right, run with --update-snapshots.";

/** What a render produced, as text or bytes, and the snapshot file to compare it with. */
export interface Snapshot {
  /** In the user's tree. */
  path: string;
  /** What `--update-snapshots` writes. */
  content: string | Uint8Array;
  /** How the file at `path`, which exists, differs from the content, if it does. */
  compare(): Problem | undefined | Promise<Problem | undefined>;
}

/**
 * `DOCUMENT.FORMAT.LABELS.snapshot`, beside the document. A last label of `linux`, `darwin` or
 * `windows` makes the file one that other systems leave alone.
 */
export function snapshotPath(
  { source, format }: Pick<Output, "source" | "format">,
  labels: string[],
  extension: "" | ".png" = "",
): string {
  const safe = [format, ...labels].filter(Boolean)
    .map((label) => label.replace(/[^\p{L}\p{N}_+-]+/gu, "-"));
  return join(dirname(source), `${[parse(source).name, ...safe].join(".")}.snapshot${extension}`);
}

async function difference({ path, compare }: Snapshot): Promise<Problem | undefined> {
  if (!kindOf(path)) {
    const fix = "Run with --update-snapshots to write it, look at it, and commit it.";
    return {
      id: "no-snapshot",
      subject: basename(path),
      message: `The snapshot ${basename(path)} does not exist`,
      fix,
    };
  }
  const problem = await Promise.try(compare).catch((error) => ({ message: messageOf(error) }));
  return problem && { fix: UPDATE, ...problem };
}

/** Compares with a snapshot or, under `--update-snapshots`, writes one that is missing or differs. */
export async function compareWithSnapshot(
  snapshot: Snapshot,
  options: CheckOptions,
): Promise<Problem[]> {
  const record = (state: SnapshotUse["state"]): void =>
    options.onSnapshot?.({ file: snapshot.path, state });
  const problem = await difference(snapshot);
  const exists = kindOf(snapshot.path);
  if (!problem) {
    record("matched");
    return [];
  }
  if (!options.updateSnapshots) {
    record(exists ? "differs" : "missing");
    const fix = `--update-snapshots writes what Quarto ${options.snapshotsBy} renders. If only ` +
      "older ones differ, mask that part, or give the test a `quarto` range.";
    return [exists && options.snapshotsBy ? { ...problem, fix } : problem];
  }
  writeAtomically(snapshot.path, snapshot.content);
  record(exists ? "updated" : "created");
  return [];
}

/** Reports the snapshot of a page or slide that no longer exists. An update deletes it. */
export function checkLeftoverSnapshot(path: string, why: string, options: CheckOptions): Problem[] {
  if (options.updateSnapshots) rmSync(path);
  options.onSnapshot?.({ file: path, state: options.updateSnapshots ? "removed" : "differs" });
  const message = `There is a snapshot ${basename(path)}, but ${why}`;
  return options.updateSnapshots
    ? []
    : [{ id: "unused-snapshot", subject: basename(path), message, fix: UPDATE }];
}
