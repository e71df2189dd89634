import type { Finding } from "../../model/finding.ts";
import { findingOf } from "../../model/rule.ts";
import type { ProjectConfig } from "../config.ts";
import { DRAFT_LIST, generatedPath, SIDEBAR_CONTENTS } from "./generated_files.ts";
import { SCHEDULE_RULES } from "./rules.ts";
import type { Schedule } from "./schedule.ts";

/** Generated files that the project never reads. `config` must be read with `files` in place. */
export function wiringFaults(
  schedule: Schedule,
  files: ReadonlyMap<string, unknown>,
  config: ProjectConfig,
): Finding[] {
  const { file, line } = config.locate(["metadata-files"]);
  const place = { page: file, file, line };
  return [
    { name: DRAFT_LIST, effect: "the schedule hides no page", rule: "schedule-unwired" },
    {
      name: SIDEBAR_CONTENTS,
      effect: "`autonav` has no effect",
      rule: "schedule-autonav",
      id: "unwired",
      isMinor: true,
    },
  ].flatMap(({ name, effect, ...kind }) => {
    const path = generatedPath(schedule, name);
    if (!files.has(path) || config.layers.some((layer) => layer.file === path)) return [];
    const message = `${path} is not in \`metadata-files\`, so ${effect}`;
    const fix = `Add \`- ${path}\` under \`metadata-files\` in ${file}.`;
    return findingOf(SCHEDULE_RULES, { ...kind, subject: path, message, fix, ...place });
  });
}
