import { resolve } from "node:path";
import { messageOf, UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { kindOf } from "../base/paths.ts";
import { findTests } from "../discover/find_tests.ts";
import type { Report, Shard, TestResult } from "../model/report.ts";
import type { Test } from "../model/test.ts";
import type { NamedQuarto } from "../model/versions.ts";
import type { Timings } from "../plan/timing_file.ts";
import { severalQuartos, testsForEachQuarto } from "../run/quartos.ts";
import { type Flags, settingsOf } from "./flags.ts";
import { lastFailures } from "./last_failures.ts";

export interface Selection {
  tests: Test[];
  /** Files of which some tests were left out. */
  partialFiles: Set<string>;
  /** Why there is nothing to run, when that is not an error. */
  emptyBecause?: string;
  /** The Quartos of the run, if it has several. */
  quartos?: NamedQuarto[];
}

/** What `run` and `site` hand over once they know their tests. */
export interface Work {
  selection: Selection;
  /** Chooses again, for `--watch`, which looks at `roots` for new files. */
  reselect(): Promise<Selection>;
  roots: string[];
  timings: Timings;
  shard?: Shard;
  /** Finds unused snapshots from all results. Absent when flags choose only some tests. */
  unusedSnapshots?(results: TestResult[]): Promise<string[]>;
  afterPass?(report: Report): void;
}

function matcher(filter: string): (name: string) => boolean {
  const [, source, options] = /^\/(.+)\/([i]?)$/.exec(filter) ?? [];
  try {
    const regex = source === undefined ? undefined : new RegExp(source, options);
    return (name) => name.includes(filter) || Boolean(regex?.test(name));
  } catch (error) {
    throw new UserError(`Cannot use --filter=${filter}: ${messageOf(error)}`);
  }
}

function nonEmpty(tests: Test[], why: string, fix: string): Test[] {
  if (tests.length > 0) return tests;
  throw new UserError(`There is nothing to run: ${why}`, { fix });
}

/** With several `--quarto` flags, makes a copy of each test for each Quarto. */
export async function forEachQuarto(
  tests: Test[],
  flags: Flags,
  host: Host,
): Promise<Pick<Selection, "tests" | "quartos">> {
  const settings = settingsOf(flags, host);
  const quartos = await severalQuartos(flags.quarto ?? [], settings, host);
  return { tests: await testsForEachQuarto(tests, quartos, settings), quartos };
}

/** Keeps the tests that `--changed` asks for. */
export async function keepChanged(all: Test[], flags: Flags, host: Host): Promise<Selection> {
  if (flags.changed === undefined) return { tests: all, partialFiles: new Set() };
  const ref = flags.changed;
  const [{ changedFiles, earlierTexts }, { affectedTests }, { userStore }] = await Promise.all([
    import("../discover/git_changes.ts"),
    import("../discover/affected.ts"),
    import("../run/sources.ts"),
  ]);
  const files = await changedFiles(ref, host);
  const tests = affectedTests(all, files, settingsOf(flags, host).profiles, host.cwd, {
    store: userStore(host),
    earlierText: await earlierTexts(ref, host),
  });
  const emptyBecause = tests.length === 0
    ? `No test is affected by changes since ${ref}`
    : undefined;
  return { tests, partialFiles: new Set(), emptyBecause };
}

/** The tests that the paths and flags choose. Only `--changed` may choose none. */
export async function selectTests(paths: string[], flags: Flags, host: Host): Promise<Selection> {
  const failures = flags.failed ? lastFailures(host) : undefined;
  const failedFiles = [...failures?.values() ?? []].filter((file) =>
    kindOf(resolve(host.cwd, file))
  );
  if (failures && failedFiles.length === 0) {
    nonEmpty([], "no failure is recorded for this folder", "Leave out --failed.");
  }
  const read = nonEmpty(
    await findTests(paths.length === 0 ? failedFiles : paths, host, {
      projectFormats: flags.projectFormats,
      profiles: settingsOf(flags, host).profiles,
    }),
    `no test is in ${paths.length > 0 ? paths.join(", ") : "docs/smoke-all or tests"}`,
    "Name documents or .test.ts files. `init` writes a first test; `site` checks a site.",
  );
  const { tests: found, quartos } = await forEachQuarto(read, flags, host);
  // Editing a spec can rename its tests, so if a name is gone, we run its whole file.
  const names = new Set(found.map(({ name }) => name));
  const renamed = new Set(
    [...failures ?? []].flatMap(([name, file]) => names.has(name) ? [] : file),
  );
  const filters = flags.filter?.map(matcher);
  const chosen = nonEmpty(
    found.filter(({ name, file }) =>
      (!failures || failures.has(name) || renamed.has(file)) &&
      (!filters || filters.some((matches) => matches(name)))
    ),
    `${filters ? "--filter" : "--failed"} matches none of the tests`,
    "`list` shows their names.",
  );
  const selection = await keepChanged(chosen, flags, host);
  const kept = new Set(selection.tests.map(({ name }) => name));
  const left = found.filter(({ name }) => !kept.has(name));
  return { ...selection, quartos, partialFiles: new Set(left.map(({ file }) => file)) };
}
