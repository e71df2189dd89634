import { basename, dirname, join, parse, resolve } from "node:path";
import { orNothing } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { kindOf, relativePosix } from "../base/paths.ts";
import { readText } from "../base/text_file.ts";
import type { TestResult } from "../model/report.ts";
import { SNAPSHOT_ENDING, systemOf } from "../model/snapshot.ts";
import { findProjectDir } from "../project/config.ts";
import { anySpelling } from "../project/site_paths.ts";
import { filesUnder, findFiles, searchPaths } from "./find_files.ts";
import { isSuite } from "./test_files.ts";

/** Whether a test certainly reached every one of its snapshot checks. */
function checkedAllSnapshots(
  { status, cases = [], skippedSnapshots, reason }: TestResult,
): boolean {
  return (status === "passed" || status === "flaky") && !skippedSnapshots &&
    !reason?.startsWith("failed as expected") && cases.every(({ status }) => status === "passed");
}

/** Whether a test file that did not run in full may use a snapshot. If in doubt, yes. */
function mayUse(path: string): (snapshot: string) => boolean {
  const text = orNothing(() => readText(path));
  if (text === undefined) return () => true;
  // A suite is a program, which can make up any name.
  if (isSuite(path)) return () => /snapshot|screenshot/i.test(text);
  const own = join(dirname(path), `${parse(path).name}.`);
  return (snapshot) =>
    snapshot.startsWith(own) ||
    (/output-file/.test(text) && dirname(snapshot) === dirname(path)) ||
    text.includes(basename(snapshot).replace(SNAPSHOT_ENDING, ""));
}

/**
 * The snapshot files in the folders among `paths` that no test uses, relative to the caller's
 * folder. `results` must be those of every test in `paths`.
 */
export async function unusedSnapshots(
  paths: string[],
  results: TestResult[],
  { cwd, os }: Pick<Host, "cwd" | "os">,
): Promise<string[]> {
  const used = new Set(
    results.flatMap(({ snapshots = [] }) => snapshots.map(({ file }) => resolve(cwd, file)))
      .map(anySpelling),
  );
  const folders = searchPaths(paths, cwd).map((path) => resolve(cwd, path))
    .filter((path) => kindOf(path) === "folder");
  const untouched = folders.flatMap((folder) => filesUnder(folder, SNAPSHOT_ENDING))
    .filter((path) => !used.has(anySpelling(path)) && (systemOf(path) ?? os) === os);
  if (untouched.length === 0) return [];

  const byFile = Map.groupBy(results, ({ file }) => resolve(cwd, file));
  const around = new Set([cwd, ...folders.map((each) => findProjectDir(each) ?? each)]);
  const unknown = (await findFiles([...around], cwd))
    .filter((path) => !byFile.get(path)?.every(checkedAllSnapshots)).map(mayUse);
  const unused = untouched.filter((path) => !unknown.some((uses) => uses(path)));
  return [...new Set(unused)].sort().map((path) => relativePosix(cwd, path));
}
