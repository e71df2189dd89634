import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../base/atomic_write.ts";
import type { Host } from "../base/host.ts";
import type { Report } from "../model/report.ts";
import { cacheFolder } from "../render/workspace.ts";

function fileFor(host: Host): string {
  return join(cacheFolder(host), "failures", `${hash("sha256", host.cwd)}.json`);
}

/** The tests that failed when last run from this folder: from each name to its file. */
export function lastFailures(host: Host): Map<string, string> {
  try {
    return new Map(JSON.parse(readFileSync(fileFor(host), "utf8")));
  } catch {
    return new Map();
  }
}

/** A failure is remembered until its test passes. */
export function rememberFailures(report: Report, host: Host): void {
  const failures = lastFailures(host);
  const before = JSON.stringify([...failures]);
  for (const { name, file, status, kind } of report.tests) {
    if (status === "failed" && kind !== "site") failures.set(name, file);
    else if (status !== "skipped") failures.delete(name);
  }
  const after = JSON.stringify([...failures]);
  try {
    if (after !== before) writeAtomically(fileFor(host), after);
  } catch {
    // Without a writable cache folder only `--failed` stops working, and it says so.
  }
}
