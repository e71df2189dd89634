import type { ProjectConfig } from "../project/config.ts";
import { guardAddition, hasGuard } from "../project/guard_step.ts";
import { DRAFT_LIST, generatedPath } from "../project/schedule/generated_files.ts";
import type { Schedule } from "../project/schedule/schedule.ts";
import { advisedStep } from "../project/steps.ts";

/** What a site's owner has yet to add to its settings, which `init` never edits. */
export function linesToAdd(config: ProjectConfig, schedule?: Schedule): string[] {
  const applyStep = advisedStep(config.dir, "schedule --apply");
  const toApply = schedule?.applier === "unknown" &&
    `To apply the schedule, add \`pre-render: ${applyStep}\` under ` +
      `\`project\`, and ${generatedPath(schedule, DRAFT_LIST)} to \`metadata-files\`.`;
  const toGuard = !hasGuard(config) &&
    `To keep drafts out of what you publish, add ${guardAddition(config)}.`;
  return [toApply, toGuard].filter((line) => line !== false);
}
