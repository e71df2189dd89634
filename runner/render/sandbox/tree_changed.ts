import { mkdirSync, mkdtempSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import type { Host } from "../../base/host.ts";
import { LIMITS } from "../../base/limits.ts";
import { ancestors, isInside, relativePosix } from "../../base/paths.ts";
import type { Finding } from "../../model/finding.ts";
import { temporaryFolder } from "../workspace.ts";
import type { Original } from "./code_sandbox.ts";
import { copy, unlessUnreadable } from "./placing.ts";
import type { Change } from "./real_tree.ts";
import { infoOf } from "./stamps.ts";

const MOST_NAMED = 10;

/** Whether this is where the run's own report goes, by `> out.txt` or `| tee out.txt`. */
export function isOurReport({ path }: Change): boolean {
  const info = infoOf(path);
  if (!info?.isFile || info.size > LIMITS.logBytes) return false;
  return /\b\d+ tests? on \d+ workers?\b/.test(
    unlessUnreadable(() => readFileSync(path, "latin1")) ?? "",
  );
}

/** Sets aside what changed files held, before the next test brings the copy up to date. */
export function keepBackups(
  changes: Change[],
  { backupOf }: Original,
  backups: Map<string, string>,
  workspace: string,
): void {
  for (const { path } of changes) {
    const from = backups.has(path) ? undefined : backupOf(path);
    if (!from) continue;
    backups.set(path, join(workspace, `b${crypto.randomUUID()}`));
    copy(from, backups.get(path)!);
  }
}

/** Copies the backups of changed files to a folder that outlives the run, and says which. */
function whereKept(
  changes: Change[],
  backups: Map<string, string>,
  host: Host,
): string | undefined {
  const paths = changes.map(({ path }) => path).filter((path) => backups.has(path));
  if (paths.length === 0) return undefined;
  const folder = mkdtempSync(join(temporaryFolder(host.env), "quarto-smoke-saved-"));
  const base = ancestors(host.cwd).find((top) => paths.every((path) => isInside(top, path)));
  for (const path of paths) {
    const to = join(folder, base ? relative(base, path) : path.replace(":", ""));
    mkdirSync(dirname(to), { recursive: true });
    copy(backups.get(path)!, to);
  }
  return `What was there before is kept in ${folder}`;
}

function listed(names: string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.slice(0, MOST_NAMED).join(", ") + more;
}

export function treeChanged(changes: Change[], backups: Map<string, string>, host: Host): Finding {
  const what = new Set(changes.map(({ path, how }) => `${how} ${relativePosix(host.cwd, path)}`));
  return {
    rule: "tree-changed",
    severity: "error",
    message: `The render's code reached out of the sandbox, and ${listed([...what])} in your tree`,
    detail: whereKept(changes, backups, host),
    fix: "Build the path from the working folder, not from an absolute path or an editable " +
      "package's own place, and write to nothing that --link names.",
  };
}

/** A change that is not laid at the test's door is still told, and what is gone is kept. */
export function unexplained(
  test: string,
  changes: Change[],
  backups: Map<string, string>,
  host: Host,
): string {
  const names = listed([...new Set(changes.map(({ path }) => relativePosix(host.cwd, path)))]);
  const kept = whereKept(changes.filter(({ how }) => how === "removed"), backups, host);
  const note = `${names} changed while ${test} rendered; nothing shows that this test did it`;
  return kept ? `${note}. ${kept}` : note;
}
