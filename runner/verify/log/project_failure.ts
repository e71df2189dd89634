import type { Finding } from "../../model/finding.ts";
import type { Output } from "../../model/output.ts";
import { linesOf } from "./messages.ts";
import { programFailure } from "./render_failure.ts";

export function projectFailure({ exitCode, log }: Output): Finding {
  const errors = linesOf(log.filter((record) => record.level >= 40)).join("\n");
  const cause = programFailure(log);
  const failed = `The project's render failed, with exit status ${exitCode}`;
  return {
    rule: "project-render-failed",
    severity: "error",
    message: cause ? `${failed}: ${cause.message}` : failed,
    detail: cause ? cause.detail : errors || undefined,
  };
}
