import { join } from "node:path";
import { kindOf } from "../../base/paths.ts";
import { valueAt } from "../../base/plain_data.ts";
import type { ProjectConfig } from "../config.ts";
import { stringsIn } from "../layers.ts";
import type { Extension } from "./settings.ts";

/** What turns the schedule into a draft list. `unknown` may be a step that CI runs itself. */
export type Applier = "extension" | "apply" | "unknown";

/** Tells a `schedule --apply` that an earlier call of Quarto in the same test has done its work. */
export const APPLIED_VARIABLE = "QUARTO_SMOKE_APPLIED";

/** The fix for whatever the extension cannot do. */
export const USE_APPLY =
  "Remove the extension, and add `quarto-smoke schedule --apply` to `project.pre-render`.";

export interface ApplierOptions {
  /** Those asked for; a profile can add a `pre-render` step. */
  profiles?: string[];
  /** Whether the caller is `schedule --apply` itself. */
  applying?: boolean;
}

export function applierOf(
  projectDir: string,
  config: ProjectConfig | undefined,
  extension: Extension | undefined,
  { applying }: ApplierOptions,
): Applier {
  const steps = stringsIn(valueAt(config?.data, "project", "pre-render"));
  // An installed extension runs whether or not the project names it.
  const isInstalled = extension && kindOf(join(projectDir, extension.folder, "_extension.yml"));
  if (isInstalled || steps.some((step) => step.includes("run-scheduled-docs"))) return "extension";
  if (applying || steps.some((step) => /\bschedule\b.*\s--apply\b/.test(step))) return "apply";
  return extension ? "extension" : "unknown";
}
