import { existsSync, mkdtempSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Verdict } from "../../model/result.ts";
import type { SuiteTest } from "../../model/test.ts";
import { runProcess } from "../../render/process/run_process.ts";
import { discardWorkspace } from "../../render/workspace.ts";
import { deadline, environmentOf, type Run } from "../run.ts";
import { snapshotSettings } from "../settings.ts";
import { readSuiteReport } from "./junit.ts";
import { suiteLaunch } from "./launch.ts";
import { type JournalEntry, notesFileIn, SUITE_VARIABLE, type SuiteSettings } from "./settings.ts";
import { suiteVerdict } from "./verdict.ts";

/** A suite that starts a run of its own must not write to this run's files. */
const WITHHELD = ["QUARTO_TEST_TIMING", "GITHUB_STEP_SUMMARY"];

function suiteEnvironment(
  test: SuiteTest,
  run: Run,
  files: Pick<SuiteSettings, "scratch" | "journal">,
): Record<string, string> {
  const { renderer, execute, cold, inPlace, keepOutputs, at, link } = run.settings;
  const locks = run.settings.locks ?? run.workers.workspace;
  const passed = { renderer, execute, cold, inPlace, keepOutputs, at, link, locks, ...files };
  const { quarto } = run.workers;
  const inherited = Object.entries(environmentOf(test, run))
    .filter(([name]) => !WITHHELD.includes(name));
  return {
    ...Object.fromEntries(inherited),
    ...quarto ? { QUARTO_PATH: quarto } : {},
    [SUITE_VARIABLE]: JSON.stringify(
      { ...passed, ...snapshotSettings(test, run.settings) } satisfies SuiteSettings,
    ),
    DENO_NO_UPDATE_CHECK: "1",
  };
}

function debuggerWatch(test: SuiteTest, run: Run): (text: string) => void {
  let printed: string | undefined = "";
  return (text) => {
    if (printed === undefined) return;
    printed += text;
    const address = /Debugger listening on (\S+)\s/.exec(printed)?.[1];
    if (!address) return;
    printed = undefined;
    run.workers.note(`${test.name} waits for a debugger at ${address}`);
  };
}

/** Leaves out a last line that a killed suite did not finish. */
function readJsonLines<Line>(path: string): Line[] {
  const lines = existsSync(path) ? readFileSync(path, "utf8").split("\n").slice(0, -1) : [];
  return lines.map((line) => JSON.parse(line));
}

function readJournal(path: string): JournalEntry {
  const entries = readJsonLines<JournalEntry>(path);
  const snapshots = entries.flatMap(({ snapshots = [] }) => snapshots);
  const unchecked = new Set(entries.flatMap(({ unchecked = [] }) => unchecked));
  return {
    ...unchecked.size > 0 && { unchecked: [...unchecked].sort() },
    ...snapshots.length > 0 && { snapshots },
    skippedSnapshots: entries.some((entry) => entry.skippedSnapshots) || undefined,
    findings: entries.flatMap(({ findings }) => findings),
    outputs: entries.findLast(({ outputs }) => outputs)?.outputs,
    site: entries.findLast(({ site }) => site)?.site,
  };
}

/** Runs one `*.test.ts` file with `deno test`. */
export async function runSuite(test: SuiteTest, run: Run): Promise<Verdict> {
  const { settings: { inspectBrk }, host } = run;
  const scratch = mkdtempSync(join(run.workers.workspace, "u"));
  try {
    const junit = join(scratch, "junit.xml");
    const journal = join(scratch, "journal");
    const path = realpathSync(test.path);
    const env = suiteEnvironment(test, run, { scratch, journal });
    const launch = suiteLaunch(path, run.settings, { ...host, env }, scratch);
    const args = [
      "test",
      ...launch.args,
      `--junit-path=${junit}`,
      ...inspectBrk ? ["--inspect-brk"] : [],
      // Deno would read a path as a glob, so we pass a URL.
      pathToFileURL(path).href.replaceAll("*", "%2A"),
    ];
    // A suite has no time-out while it is being debugged.
    const settings = { ...run.settings, ...inspectBrk ? { timeoutSeconds: Infinity } : {} };
    using limit = deadline(test, { settings, signal: run.signal });
    const finished = await runProcess({ ...launch, args }, {
      signal: limit.signal(),
      scratch,
      onOutput: inspectBrk ? debuggerWatch(test, run) : undefined,
    });
    const xml = existsSync(junit) ? readFileSync(junit, "utf8") : "";
    const report = xml.includes("</testsuites>")
      ? readSuiteReport(xml, path, launch.cwd)
      : undefined;
    return suiteVerdict(path, report, readJournal(journal), finished, settings.allowAllSkipped);
  } finally {
    for (const note of readJsonLines<string>(notesFileIn(scratch))) run.workers.note(note);
    discardWorkspace(scratch, run.workers.note);
  }
}
