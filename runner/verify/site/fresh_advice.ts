import type { Finding } from "../../model/finding.ts";
import { fixText, OLD_OUTPUT, RENDER_AGAIN } from "./advice.ts";
import type { Inspection } from "./inspection.ts";

/**
 * A rule that knows no cause puts a fault down to old output. That cannot be so after a whole
 * render, and may not be where a script changes the output.
 */
export function withFreshAdvice(inspection: Inspection, finding: Finding): Finding {
  const fix = fixText(
    inspection,
    finding.fix === RENDER_AGAIN ? { ...finding, fix: OLD_OUTPUT } : finding,
  );
  return {
    ...finding,
    fix: inspection.render ? fix?.replace(/, and render the whole site again\.$/, ".") : fix,
  };
}
