import { isAbsolute } from "node:path";
import { isInside } from "../base/paths.ts";
import type { Sandbox } from "../render/sandbox/sandbox.ts";
import type { Outcome } from "./outcome.ts";

/** Rewrites a sandbox's paths, which are gone by the time anyone reads them, as the user's own. */
export function inUsersTerms(outcome: Outcome, sandbox: Sandbox | undefined): Outcome {
  if (!sandbox || sandbox.inside(sandbox.root) === sandbox.root) return outcome;
  const plain = (text?: string): string | undefined => text?.replaceAll(sandbox.root, "");
  const findings = outcome.findings.map((finding) => {
    const { file, message, detail, fix } = finding;
    const isSandboxed = file !== undefined && isAbsolute(file) && isInside(sandbox.root, file);
    return {
      ...finding,
      file: isSandboxed ? sandbox.outside(file) : file,
      message: plain(message)!,
      detail: plain(detail),
      fix: plain(fix),
    };
  });
  return { ...outcome, findings, printed: plain(outcome.printed) };
}
