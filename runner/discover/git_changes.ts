import { join, resolve } from "node:path";
import { outputOf } from "../base/command_output.ts";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { kindOf, relativePosix } from "../base/paths.ts";
import { remembered } from "../base/remembered.ts";
import { decodeText } from "../base/text_file.ts";

const FETCH = "Name a commit that is here, as in --changed=origin/main. In CI, fetch the history.";
const SUBMODULE = "160000";
const LINK = "120000";
/** A line of `git diff --raw -z`: both modes, the old object, and the path. */
const ENTRY = /:(\d+) (\d+) (\w+) \w+ \w+\0([^\0]+)/g;

async function git(args: string[], { cwd, env }: Host, fix: string = FETCH): Promise<string> {
  const command = new Deno.Command("git", { args, cwd, env: { ...env, GIT_OPTIONAL_LOCKS: "0" } });
  const result = await outputOf(command).catch(() => undefined);
  const text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).trimEnd();
  if (result?.success) return text(result.stdout);
  const why = result ? text(result.stderr).split("\n")[0] || "no common commit" : "git is not here";
  throw new UserError(`Cannot tell what changed: ${why}`, { fix });
}

/** What changed in a repository inside this one. The folder itself, where that cannot be told. */
async function changesInside(
  folder: string,
  base: string | undefined,
  host: Host,
): Promise<string[]> {
  const whole = [`${folder}/`];
  if (base === undefined || !kindOf(join(folder, ".git"))) return whole;
  // A hook's variables name the outer repository.
  const env = Object.entries(host.env).filter(([name]) =>
    !/^GIT_(?:DIR|WORK_TREE|INDEX_FILE)$/.test(name)
  );
  return await changesSince(base, { ...host, cwd: folder, env: Object.fromEntries(env) }).catch(
    () => whole,
  );
}

async function changesSince(base: string, host: Host): Promise<string[]> {
  const raw = ["--raw", "--no-abbrev", "--no-renames", "--ignore-submodules=none", "-z"];
  const [tracked, untracked] = await Promise.all([
    git(["diff", ...raw, base, "--"], host),
    git(["ls-files", "--others", "--exclude-standard", "-z"], host),
  ]);
  const changes = untracked.split("\0").filter(Boolean).map((name) => join(host.cwd, name));
  for (const [, before, after, commit, name] of tracked.matchAll(ENTRY)) {
    const path = resolve(host.cwd, name);
    if (before === SUBMODULE || after === SUBMODULE) {
      changes.push(...await changesInside(path, before === after ? commit : undefined, host));
    } else changes.push(path, ...before === LINK && kindOf(path) !== "file" ? [`${path}/`] : []);
  }
  return changes;
}

/** The top of the checkout, and the commit where this branch left `ref`. */
async function baseOf(ref: string, host: Host): Promise<{ atTop: Host; base: string }> {
  const up = await git(["rev-parse", "--show-cdup"], host, "Use --changed inside a git checkout.");
  const atTop = { ...host, cwd: resolve(Deno.realPathSync(host.cwd), up) };
  return { atTop, base: await git(["merge-base", "--end-of-options", ref, "HEAD"], atTop) };
}

/** Gives a file's text where this branch left `ref`, or nothing if git does not have it. */
export async function earlierTexts(
  ref: string,
  host: Host,
): Promise<(path: string) => string | undefined> {
  const { atTop: { cwd, env }, base } = await baseOf(ref, host);
  return remembered((path) => {
    const args = ["cat-file", "blob", `${base}:${relativePosix(cwd, path)}`];
    try {
      const { success, stdout } = new Deno.Command("git", { args, cwd, env }).outputSync();
      return success ? decodeText(stdout).text : undefined;
    } catch {
      return undefined;
    }
  });
}

/**
 * The files that differ from where this branch left `ref`, as absolute paths: committed, staged,
 * edited, deleted and untracked, in submodules too. A rename counts under both names. A path that
 * ends in a slash is a folder in which anything may have changed.
 */
export async function changedFiles(ref: string, host: Host): Promise<string[]> {
  const { atTop, base } = await baseOf(ref, host);
  return await changesSince(base, atTop);
}
