import type { Test } from "../model/test.ts";
import { findOnPath, findTool } from "../render/tools.ts";
import { environmentOf, type Run } from "./run.ts";
import { isRendered } from "./settings.ts";

/** Why a valid test does not run here, if it does not. */
export function skipReason(test: Test, run: Run): string | undefined {
  if (test.skip !== undefined || test.kind !== "document") return test.skip;
  if (!isRendered(test, run.settings) || test.requires.length === 0) return undefined;
  const machine = { ...run.host, env: environmentOf(test, run) };
  const missing = test.requires.filter((tool) =>
    tool === "quarto" ? !run.workers.quarto : !findTool(tool, machine)
  );
  if (missing.length === 0) return undefined;
  const isUnused = missing[0] === "quarto" && findOnPath("quarto", machine);
  return `requires ${missing.join(" and ")}, ${
    isUnused ? "which is not in use" : "not found here"
  }`;
}
