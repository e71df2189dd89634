import type { ProjectConfig } from "./config.ts";
import { advisedStep, type OwnStep, ownStep, stepsOf } from "./steps.ts";

/** How a test tells the guard that a render is its own: of the `project`, or of a lone `document`. */
export const GUARD_VARIABLE = "QUARTO_SMOKE_RENDER";

/** The project's last `post-render` step that runs the guard. Its `args` hold the guard's flags. */
export function guardStep(config: ProjectConfig): OwnStep | undefined {
  return stepsOf(config, "post-render").map(ownStep).findLast((step) => step?.command === "guard");
}

export function hasGuard(config: ProjectConfig): boolean {
  return guardStep(config) !== undefined;
}

/** What to add to a project's settings to have the guard, and where. */
export function guardAddition(config: ProjectConfig): string {
  const step = advisedStep(config.dir, "guard");
  const { file } = config.locate(["project"]);
  return stepsOf(config, "post-render").length > 0
    ? `\`${step}\` as the last step of \`project.post-render\` in ${file}`
    : `\`post-render: ${step}\` under \`project\` in ${file}`;
}
