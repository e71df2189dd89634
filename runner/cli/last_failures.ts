import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../base/atomic_write.ts";
import type { Host } from "../base/host.ts";
import type { Report } from "../model/report.ts";
import { cacheFolder } from "../render/workspace.ts";

async function fileFor(host: Host): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(host.cwd));
  return join(cacheFolder(host), "failures", `${new Uint8Array(digest).toHex()}.json`);
}

/** The tests that failed when last run from this folder: from each name to its file. */
export async function lastFailures(host: Host): Promise<Map<string, string>> {
  try {
    return new Map(JSON.parse(readFileSync(await fileFor(host), "utf8")));
  } catch {
    return new Map();
  }
}

/** A failure is remembered until its test passes. */
export async function rememberFailures(report: Report, host: Host): Promise<void> {
  const failures = await lastFailures(host);
  const before = JSON.stringify([...failures]);
  for (const { name, file, status, kind } of report.tests) {
    if (status === "failed" && kind !== "site") failures.set(name, file);
    else if (status !== "skipped") failures.delete(name);
  }
  const after = JSON.stringify([...failures]);
  try {
    if (after !== before) writeAtomically(await fileFor(host), after);
  } catch {
    // Without a writable cache folder only `--failed` stops working, and it says so.
  }
}
