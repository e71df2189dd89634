import { mkdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { relativePosix } from "../../base/paths.ts";
import { readText } from "../../base/text_file.ts";
import type { Finding } from "../../model/finding.ts";
import type { Output } from "../../model/output.ts";
import type { Verdict } from "../../model/result.ts";
import { documentTest, type SuiteTest } from "../../model/test.ts";
import type { Run } from "../run.ts";
import { runWithTreeGuard } from "../tree_guard.ts";
import type { Worker } from "../workers.ts";

const LUA_COMMENT = /--\[(=*)\[[^]*?\]\1\]|--.*|^#!.*/g;
/** A failure in the Test Anything Protocol. A script that prints one may still exit with 0. */
const NOT_OK = /^not ok\b(?!.*(?<!\\)# *[Tt][Oo][Dd][Oo]\b).*/m;

/** What is wrong with a run of the file at `path`, going by how it ended and what it printed. */
export function luaSuiteProblem(
  path: string,
  { exitCode, printed = "" }: Output,
): Partial<Finding> | undefined {
  if (exitCode === 0) {
    const [failed] = NOT_OK.exec(printed) ?? [];
    if (failed) return { message: `The suite printed "${failed.trim()}"` };
    if (readText(path).replace(LUA_COMMENT, "").trim()) return undefined;
    return { rule: "suite-empty", message: "The suite holds no code", fix: "Call assert in it." };
  }
  const thrown =
    /^(?:Error running .*\n)?(.+)\n(?:\t.*\n)*?stack traceback:|^Error running .*\n(.+)/m
      .exec(printed);
  if (!thrown) return { message: `The suite exited with status ${exitCode}` };
  const place = new RegExp(`${RegExp.escape(basename(path))}(?:"\\])?:(\\d+):`);
  const line = place.exec(printed.slice(thrown.index))?.[1];
  return { message: `The suite threw: ${thrown[1] ?? thrown[2]}`, line: line ? +line : undefined };
}

/** In place of a render: `quarto pandoc lua FILE` from the caller's folder, or embedded Pandoc. */
function runningLua(worker: Worker, { workers, host }: Run): Worker["render"] {
  return async (request, signal) => {
    const { input, sandbox } = request;
    const cwd = sandbox.inside(host.cwd);
    mkdirSync(cwd, { recursive: true });
    if (!workers.runQuarto) {
      return worker.render({ ...request, sandbox: { ...sandbox, cwd } }, signal);
    }
    const LUA_PATH = `${join(dirname(input), "?.lua")};${request.env.LUA_PATH ?? ";"}`;
    const args = ["pandoc", "lua", relativePosix(cwd, input).replace(/^-/, "./-")];
    const { code, printed, cpu } = await workers.runQuarto(
      { args, cwd, env: { ...request.env, LUA_PATH, PWD: cwd } },
      { signal, scratch: sandbox.scratch },
      (printed) => !printed.includes("stack traceback:"),
    );
    return { exitCode: code, log: [], printed, cpu, announced: input };
  };
}

/** Runs one `*.test.lua` file. It is treated as a document with code, to get the same sandbox. */
export async function runLuaSuite(suite: SuiteTest, worker: Worker, given: Run): Promise<Verdict> {
  const run = { ...given, baseline: undefined, settings: { ...given.settings, render: true } };
  const test = { ...documentTest(suite.path, undefined, suite.file), format: "plain" };
  const batch = { tests: [test], sandboxes: [], isAnyCommand: true };
  const luaWorker: Worker = {
    ...worker,
    isWarm: false,
    render: runningLua(worker, run),
    verify(_, output) {
      const problem = luaSuiteProblem(suite.path, output);
      const finding: Finding = { rule: "suite-failed", severity: "error", message: "", ...problem };
      return Promise.resolve({ findings: problem ? [finding] : [] });
    },
  };
  return (await runWithTreeGuard(test, luaWorker, run, batch)).verdict;
}
