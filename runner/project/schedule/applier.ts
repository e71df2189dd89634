import { join } from "node:path";
import { kindOf } from "../../base/paths.ts";
import type { ProjectConfig } from "../config.ts";
import { advisedStep, appliesSchedule, ownStep, stepsOf } from "../steps.ts";
import type { InstalledExtension } from "./settings.ts";

/** What turns the schedule into a draft list. If it is `unknown`, CI may run a step that does. */
export type Applier = "extension" | "apply" | "unknown";

/** Tells a `schedule --apply` that an earlier call of Quarto in the same test has done its work. */
export const APPLIED_VARIABLE = "QUARTO_SMOKE_APPLIED";

/** The fix for whatever the extension cannot do. */
export function useApplyAdvice(projectDir: string): string {
  const step = advisedStep(projectDir, "schedule --apply");
  return `Remove the extension, and add \`${step}\` to \`project.pre-render\`.`;
}

export interface ApplierOptions {
  /** Those asked for; a profile can add a `pre-render` step. */
  profiles?: string[];
  /** Whether the caller is `schedule --apply` itself. */
  applying?: boolean;
}

export function applierOf(
  projectDir: string,
  config: ProjectConfig | undefined,
  extension: InstalledExtension | undefined,
  { applying }: ApplierOptions,
): Applier {
  const steps = stepsOf(config, "pre-render");
  // An installed extension runs whether or not the project names it.
  const isInstalled = extension && kindOf(join(projectDir, extension.folder, "_extension.yml"));
  if (isInstalled || steps.some((step) => step.includes("run-scheduled-docs"))) return "extension";
  if (applying || steps.map(ownStep).some(appliesSchedule)) return "apply";
  return extension ? "extension" : "unknown";
}
