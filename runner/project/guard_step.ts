import { valueAt } from "../base/plain_data.ts";
import type { ProjectConfig } from "./config.ts";
import { firstFile, readLayer } from "./layers.ts";
import { advisedStep, type OwnStep, ownStep, stepsOf } from "./steps.ts";

/** How a test tells the guard that a render is its own: of the `project`, or of a lone `document`. */
export const GUARD_VARIABLE = "QUARTO_SMOKE_RENDER";

/** The project's last `post-render` step that runs the guard. Its `args` hold the guard's flags. */
function guardStep(config: ProjectConfig): OwnStep | undefined {
  return stepsOf(config, "post-render").map(ownStep).findLast((step) => step?.command === "guard");
}

export function hasGuard(config: ProjectConfig): boolean {
  return guardStep(config) !== undefined;
}

/** What to add to a project's settings to have the guard, and where. */
export function guardAddition(config: ProjectConfig, flags = ""): string {
  const step = advisedStep(config.dir, "guard") + flags;
  const { file } = config.locate(["project"]);
  return stepsOf(config, "post-render").length > 0
    ? `\`${step}\` as the last step of \`project.post-render\` in ${file}`
    : `\`post-render: ${step}\` under \`project\` in ${file}`;
}

/** Whether the project's guard has `--unlink`, in its step or among the defaults for flags. */
export function guardUnlinks(config: ProjectConfig): boolean {
  const step = guardStep(config);
  if (!step) return false;
  const file = firstFile(config.dir, ".quarto-smoke.yml");
  return step.args.includes("--unlink") ||
    [config.data, file && readLayer(config.dir, file).data]
      .some((data) => valueAt(data, "quarto-smoke", "defaults", "unlink") === true);
}

/** What to add to a project's settings to have the guard with `--unlink`, and where. */
export function unlinkAddition(config: ProjectConfig): string {
  if (!hasGuard(config)) return guardAddition(config, " --unlink");
  return `\`--unlink\` to the guard's step in ${config.locate(["project", "post-render"]).file}`;
}
