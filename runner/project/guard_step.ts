import { join } from "node:path";
import { ancestors, kindOf, relativePosix } from "../base/paths.ts";
import { valueAt } from "../base/plain_data.ts";
import type { ProjectConfig } from "./config.ts";
import { stringsIn } from "./layers.ts";

/** How a test tells the guard that a render is its own: of the `project`, or of a lone `document`. */
export const GUARD_VARIABLE = "QUARTO_SMOKE_RENDER";

function stepsOf({ data }: ProjectConfig): string[] {
  return stringsIn(valueAt(data, "project", "post-render"));
}

export function hasGuard(config: ProjectConfig): boolean {
  return stepsOf(config).some((step) => /\sguard(\s|$)/.test(step));
}

/** Quarto looks for a step on PATH, and npm puts a project's own programs elsewhere. */
export function programIn(dir: string): string {
  const local = ancestors(dir).map((each) => join(each, "node_modules/.bin/quarto-smoke")).find(
    kindOf,
  );
  return local ? relativePosix(dir, local) : "quarto-smoke";
}

/** What to add to a project's settings to have the guard, and where. */
export function guardAddition(config: ProjectConfig): string {
  const command = `${programIn(config.dir)} guard`;
  const { file } = config.locate(["project"]);
  return stepsOf(config).length > 0
    ? `\`${command}\` as the last step of \`project.post-render\` in ${file}`
    : `\`post-render: ${command}\` under \`project\` in ${file}`;
}
