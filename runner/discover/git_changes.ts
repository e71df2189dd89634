import { resolve } from "node:path";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";

async function git(args: string[], { cwd, env }: Host, fix: string): Promise<string> {
  const command = new Deno.Command("git", { args, cwd, env: { ...env, GIT_OPTIONAL_LOCKS: "0" } });
  const result = await (async () => await command.output())().catch(() => undefined);
  const text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).trimEnd();
  if (result?.success) return text(result.stdout);
  const why = result ? text(result.stderr).split("\n")[0] || "no common commit" : "git is not here";
  throw new UserError(`Cannot tell what changed: ${why}`, { fix });
}

/**
 * The files that differ from where this branch left `ref`, as absolute paths: committed, staged,
 * edited, deleted and untracked. A rename counts under both names.
 */
export async function changedFiles(ref: string, host: Host): Promise<string[]> {
  const up = await git(["rev-parse", "--show-cdup"], host, "Use --changed inside a git checkout.");
  const atTop = { ...host, cwd: resolve(host.cwd, up) };
  const fix = "Name a commit that is here, as in --changed=origin/main. In CI, fetch the history.";
  const base = await git(["merge-base", "--end-of-options", ref, "HEAD"], atTop, fix);
  const lists = await Promise.all([
    git(["diff", "--name-only", "--no-renames", "-z", base, "--"], atTop, fix),
    git(["ls-files", "--others", "--exclude-standard", "-z"], atTop, fix),
  ]);
  return lists.flatMap((list) => list.split("\0")).filter(Boolean)
    .map((file) => resolve(atTop.cwd, file));
}
