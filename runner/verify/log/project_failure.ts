import type { Finding } from "../../model/finding.ts";
import type { Output } from "../../model/output.ts";

export function projectFailure({ exitCode, log }: Output): Finding {
  const errors = log.filter((record) => record.level >= 40).map((record) => record.msg);
  return {
    rule: "project-render-failed",
    severity: "error",
    message: `The project's render failed, with exit status ${exitCode}`,
    detail: errors.join("\n").split("\n\nStack trace:")[0] || undefined,
  };
}
