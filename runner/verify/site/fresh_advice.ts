import type { Finding } from "../../model/finding.ts";
import { ownStep, stepsOf } from "../../project/steps.ts";
import { RENDER_AGAIN } from "./advice.ts";
import type { Inspection } from "./inspection.ts";

/**
 * A rule that knows no cause puts a fault down to old output. That cannot be so after a whole
 * render, and may not be where a script changes the output.
 */
export function withFreshAdvice({ site, render }: Inspection, finding: Finding): Finding {
  const { fix, rule } = finding;
  if (!fix?.endsWith(RENDER_AGAIN)) {
    return render && fix
      ? { ...finding, fix: fix.replace(/, and render the whole site again\.$/, ".") }
      : finding;
  }
  const scripts = stepsOf(site.config, "post-render")
    .filter((step) => ownStep(step)?.isWrapped !== false);
  const suspect = scripts.length > 0
    ? `what \`project.post-render\` (${scripts.join(", ")}) does to the output`
    : undefined;
  if (!render) {
    return suspect ? { ...finding, fix: `${fix} If it stays, see ${suspect}.` } : finding;
  }
  return {
    ...finding,
    fix: `The output is fresh, so another render will not mend this. See ${
      suspect ?? "whether a filter, template or resource of the project causes it"
    }. If it is meant, set \`${rule}: off\` under \`quarto-smoke.rules\`.`,
  };
}
