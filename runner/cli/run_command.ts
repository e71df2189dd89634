import { resolve } from "node:path";
import type { Host } from "../base/host.ts";
import { findFiles, searchPaths } from "../discover/find_files.ts";
import { unusedSnapshots } from "../discover/unused_snapshots.ts";
import type { Report, Shard } from "../model/report.ts";
import type { Timings } from "../plan/timing_file.ts";
import { findProjectDir, readProjectConfig } from "../project/config.ts";
import { printableLine } from "../report/style.ts";
import { execute } from "./execute.ts";
import { EXIT } from "./exit_status.ts";
import { type Flags, settingsOf } from "./flags.ts";
import { type Selection, selectTests } from "./select.ts";
import { loadTimings, recordTimings, timingFileIn, warnOfLeftOut } from "./timing_store.ts";

export function timingFileOf(flags: Flags, host: Host): string {
  return flags.timingFile ?? timingFileIn(host.env) ?? "timing.txt";
}

/** Narrows a selection to the bucket that `--shard` names, if it names one. */
export async function sharded(
  whole: Selection,
  flags: Flags,
  timings: Timings,
): Promise<{ selection: Selection; shard?: Shard }> {
  if (flags.shard === undefined) return { selection: whole };
  const { parseShard, selectShard } = await import("../plan/shard.ts");
  const { tests, shard } = selectShard(whole.tests, timings, parseShard(flags.shard));
  const empty = tests.length === 0
    ? `Shard ${flags.shard} is empty: the other shards have all the tests`
    : undefined;
  return { selection: { ...whole, tests, emptyBecause: whole.emptyBecause ?? empty }, shard };
}

/** Whether the command names no tests, and runs in a website or book that has none. */
async function shouldCheckSite(paths: string[], flags: Flags, { cwd }: Host): Promise<boolean> {
  const { filter, failed, shard, dryRun, jsonForCi, matrix } = flags;
  if (paths.length > 0 || filter || failed || shard || dryRun || jsonForCi || matrix) return false;
  const dir = findProjectDir(cwd);
  for (const folder of dir ? new Set([cwd, dir]) : []) {
    if ((await findFiles([], folder)).length > 0) return false;
  }
  return dir !== undefined && /^(?:website|book)$/.test(readProjectConfig(dir, []).type);
}

export async function runCommand(paths: string[], flags: Flags, host: Host): Promise<number> {
  if (await shouldCheckSite(paths, flags, host)) {
    host.err("There are no tests in docs/smoke-all or tests, so the site is checked.\n");
    return (await import("./site_command.ts")).siteCommand(".", flags, host);
  }
  const whole = await selectTests(paths, flags, host);
  const timings = loadTimings(timingFileOf(flags, host), host);
  if (paths.length === 0 && !flags.failed) {
    const found = new Set(whole.tests.map(({ file }) => file)).union(whole.partialFiles);
    warnOfLeftOut(timingFileOf(flags, host), timings, found, host);
  }

  const mode = flags.dryRun
    ? "dry-run"
    : flags.jsonForCi
    ? "json-for-ci"
    : flags.matrix && "matrix";
  if (mode) {
    const { printPlan } = await import("./plan_command.ts");
    for (const { name, chosenBecause } of whole.tests) {
      if (chosenBecause) host.err(`${printableLine(`${name}: ${chosenBecause}`)}\n`);
    }
    if (whole.emptyBecause) host.err(`${whole.emptyBecause}.\n`);
    printPlan(mode, whole.tests, timings, settingsOf(flags, host).workers, host);
    return EXIT.passed;
  }

  const recordIn = flags.updateTiming ? timingFileOf(flags, host) : timingFileIn(host.env);
  const afterPass = recordIn
    ? (report: Report): void => recordTimings(recordIn, report, host)
    : undefined;
  const isWhole = !flags.filter && !flags.failed && !flags.changed && !flags.shard;
  return execute(
    {
      ...await sharded(whole, flags, timings),
      reselect: () => selectTests(paths, { ...flags, changed: undefined }, host),
      roots: searchPaths(paths, host.cwd).map((path) => resolve(host.cwd, path)),
      timings,
      // If a folder cannot be searched, we cannot tell which snapshots are unused.
      unusedSnapshots: isWhole
        ? (results) => unusedSnapshots(paths, results, host).catch(() => [])
        : undefined,
      afterPass,
    },
    flags,
    host,
  );
}
