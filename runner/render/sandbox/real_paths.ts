import { isAbsolute, sep } from "node:path";
import { isInside } from "../../base/paths.ts";
import type { Verdict } from "../../model/result.ts";
import { withoutRoot } from "./path_mapping.ts";
import type { Sandbox } from "./sandbox.ts";

/** Rewrites a sandbox's paths, which are gone by the time anyone reads them, as the user's own. */
export function withRealPaths<Found extends Verdict>(verdict: Found, sandbox?: Sandbox): Found {
  if (!sandbox || sandbox.inside(sandbox.root) === sandbox.root) return verdict;
  const atSource = (text?: string): string | undefined =>
    (sandbox.extensions ?? []).reduce(
      (said, { target, folder }) => said?.replaceAll(target + sep, () => folder + sep),
      text,
    );
  const plain = (text?: string): string | undefined =>
    atSource(text && withoutRoot(text, sandbox.root));
  const findings = verdict.findings.map((finding) => {
    const { file, subject, message, detail, fix } = finding;
    const isSandboxed = file !== undefined && isAbsolute(file) && isInside(sandbox.root, file);
    return {
      ...finding,
      file: isSandboxed ? atSource(sandbox.outside(file)) : file,
      subject: plain(subject),
      message: plain(message)!,
      detail: plain(detail),
      fix: plain(fix),
    };
  });
  return { ...verdict, findings, printed: plain(verdict.printed) };
}
