// The parts of a fix that say to render again, which helps only if the output was found on disk.
import type { OldOutput, Violation } from "../../model/rule.ts";
import type { Site } from "../../project/site.ts";
import { ownStep, stepsOf } from "../../project/steps.ts";

/** The part of an inspection that advice depends on. */
interface Checked {
  site: Site;
  render?: object;
}

export const RENDER_AGAIN = "Render the whole site again, with `quarto render` and no file name.";

/** The fix of a rule that knows no other cause. `fixText` puts it in words. */
export const OLD_OUTPUT: OldOutput = {};

/** Makes a sentence of `step`, and adds the render unless the next check will do that itself. */
export function thenRender({ render }: Pick<Checked, "render">, step: string): string {
  return render ? `${step}.` : `${step}, and render the whole site again.`;
}

/** The end of a fix. It names the profiles, because a render with others is the usual cause. */
export function renderAgain({ site: { config } }: Checked): string {
  const flag = config.profiles.length > 0 ? ` --profile ${config.profiles.join(",")}` : "";
  return `render the whole site again, with \`quarto render${flag}\``;
}

/** Output cannot be old after a whole render, and a `post-render` script may have changed it. */
export function fixText(
  { site, render }: Checked,
  { rule, fix }: Violation,
): string | undefined {
  if (typeof fix !== "object") return fix;
  const scripts = stepsOf(site.config, "post-render")
    .filter((step) => ownStep(step)?.isWrapped !== false);
  const suspect = scripts.length > 0
    ? `what \`project.post-render\` (${scripts.join(", ")}) does to the output`
    : undefined;
  if (!render) {
    const steps = [fix.firstStep, RENDER_AGAIN, suspect && `If it stays, see ${suspect}.`];
    return steps.filter(Boolean).join(" ");
  }
  const cause = suspect ?? "whether a filter, template or resource of the project causes it";
  return `The output is fresh, so another render will not mend this. See ${cause}. ` +
    `If it is meant, set \`${rule}: off\` under \`quarto-smoke.rules\`.`;
}
