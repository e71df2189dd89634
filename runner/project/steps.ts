// Our own `pre-render` and `post-render` steps: how to recognise them, and how to write them.
import { join } from "node:path";
import { kindOf, relativePosix } from "../base/paths.ts";
import { valueAt } from "../base/plain_data.ts";
import { findAbove } from "../base/search_up.ts";
import type { ProjectConfig } from "./config.ts";
import { stringsIn } from "./layers.ts";

/** A step that calls quarto-smoke. */
export interface OwnStep {
  command: "guard" | "schedule";
  /** What follows the command, such as `["--strict", "--at=2027-02-01"]`. */
  args: string[];
  /** The program and arguments that Quarto starts. */
  words: string[];
  /** It goes through a shell or a script of the user's, which may do other things as well. */
  isWrapped: boolean;
}

/** The ends of the paths by which quarto-smoke can be started. */
const OWN_PROGRAMS = [
  /quarto-smoke(?:@[^/]+|\.\w+)?/,
  /run-tests\.(?:sh|ps1)/,
  /package\/bin\.js/,
  /cli\/main\.[jt]s/,
  /quarto-smoke\/cli\.js/,
].map(({ source }) => new RegExp(`(?:^|[/:])(?:${source})$`, "i"));

/** What may pass its arguments on to us: a shell script, or the `--` of `npm run NAME --`. */
const WRAPPER = /^--$|\.(?:sh|cmd|bat|ps1)$/i;

/** Splits a step as Quarto does. There is no shell, so only spaces and double quotes are special. */
function wordsOf(step: string): string[] {
  return (step.match(/(?:"[^"]*"?|[^\s"])+/g) ?? []).map((word) => word.replaceAll('"', ""));
}

function isOwnProgram(word: string): boolean {
  return OWN_PROGRAMS.some((pattern) => pattern.test(word.replaceAll("\\", "/")));
}

/** Looks for our command in `words`. Flags may stand between the program and the command. */
function callIn(words: string[]): Omit<OwnStep, "words"> | undefined {
  for (const [index, command] of words.entries()) {
    if (index === 0 || (command !== "guard" && command !== "schedule")) continue;
    const args = words.slice(index + 1);
    const program = words.slice(0, index).findLast((word) => !word.startsWith("-")) ?? "";
    if (isOwnProgram(program)) return { command, args, isWrapped: false };
    // No other program is likely to take `schedule --apply`, but `guard` could be a folder's name.
    const isOurs = command === "guard" ? WRAPPER.test(words[index - 1]) : args.includes("--apply");
    if (isOurs) return { command, args, isWrapped: true };
  }
  return undefined;
}

/** What a step asks of quarto-smoke, however the program is spelt. */
export function ownStep(step: string): OwnStep | undefined {
  const words = wordsOf(step);
  const call = callIn(words);
  const hasShellSyntax = words.some((word) => /^[&|;]+$|^'|'$/.test(word));
  if (call && !hasShellSyntax) return { ...call, words };
  // As in `bash -c "tidy && quarto-smoke guard"`.
  const inShell = step.split(/[&|;]+/)
    .map((part) => callIn(part.split(/[\s"']+/).filter(Boolean))).find(Boolean);
  return inShell && { ...inShell, words, isWrapped: true };
}

export function appliesSchedule(step: OwnStep | undefined): boolean {
  return step?.command === "schedule" && step.args.includes("--apply");
}

/** Whether a step is `schedule --apply` and nothing else, so that we know all that it does. */
export function onlyAppliesSchedule(step: string): boolean {
  const own = ownStep(step);
  return appliesSchedule(own) && !own?.isWrapped;
}

export function stepsOf(
  config: ProjectConfig | undefined,
  key: "pre-render" | "post-render",
): string[] {
  return stringsIn(valueAt(config?.data, "project", key));
}

/**
 * The step to advise for the project in `dir`, such as `quarto-smoke guard`. One `_quarto.yml`
 * serves every system, so a copy in `node_modules` is started through `node`: Quarto uses no shell,
 * and on Windows it cannot start `node_modules/.bin/quarto-smoke`.
 */
export function advisedStep(dir: string, command: "guard" | "schedule --apply"): string {
  const modules = findAbove(dir, "node_modules").find((folder) =>
    kindOf(join(folder, "quarto-smoke")) || kindOf(join(folder, ".bin", "quarto-smoke"))
  );
  if (!modules) return `quarto-smoke ${command}`;
  return `node ${relativePosix(dir, modules)}/quarto-smoke/runner/package/bin.js ${command}`;
}
