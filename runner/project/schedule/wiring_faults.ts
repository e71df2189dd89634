import type { Finding } from "../../model/finding.ts";
import type { ProjectConfig } from "../config.ts";
import { DRAFT_LIST, generatedPath, SIDEBAR_CONTENTS } from "./generated_files.ts";
import type { Fault } from "./rules.ts";
import type { Schedule } from "./schedule.ts";

/** Whether the project reads a generated file. `config` must be read with those files in place. */
function isWired(schedule: Schedule, config: ProjectConfig, name: string): boolean {
  return config.layers.some(({ file }) => file === generatedPath(schedule, name));
}

/** Generated files that the project never reads. */
export function wiringFaults(
  schedule: Schedule,
  files: ReadonlyMap<string, unknown>,
  config: ProjectConfig,
): Finding[] {
  const { file, line } = config.locate(["metadata-files"]);
  const unwired = (
    name: string,
    effect: string,
    kind: Pick<Fault, "rule" | "severity">,
  ): Finding[] => {
    const path = generatedPath(schedule, name);
    if (!files.has(path) || isWired(schedule, config, name)) return [];
    const message = `${path} is not in \`metadata-files\`, so ${effect}`;
    const fix = `Add \`- ${path}\` under \`metadata-files\` in ${file}.`;
    return [{ severity: "error", ...kind, message, fix, page: file, file, line }];
  };
  return [
    ...unwired(DRAFT_LIST, "the schedule hides no page", { rule: "schedule-unwired" }),
    ...unwired(SIDEBAR_CONTENTS, "`autonav` has no effect", {
      rule: "schedule-autonav",
      severity: "warning",
    }),
  ];
}
