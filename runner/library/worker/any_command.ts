import { cpSync, mkdirSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { kindOf } from "../../base/paths.ts";
import { NO_DAEMON, readLog, RUN_NOTEBOOKS, saysCreated } from "../../render/quarto/call.ts";
import type { RunQuarto } from "../../render/quarto/wrapper.ts";
import type { Rendered, RenderRequest } from "../../render/renderer.ts";
import type { Sandbox } from "../../render/sandbox/sandbox.ts";
import type { OpenRequest } from "../protocol.ts";

/** These hand all their arguments to another program. */
const FORWARDS_ARGUMENTS = /^(?:run|pandoc|typst|-.*)$/;

/** Translates a path in an argument to the sandbox, and copies the file there if it is missing. */
function argumentInSandbox(arg: string, cwd: string, sandbox: Sandbox): string {
  const [, flag = "", value] = /^(--[\w-]+=)?([^]*)$/.exec(arg)!;
  const path = resolve(cwd, value);
  const inside = sandbox.inside(path);
  if (kindOf(path) === "file" && !kindOf(inside)) cpSync(path, inside, { dereference: true });
  // A value such as `/about` only looks like an absolute path.
  if (!isAbsolute(value) || (dirname(dirname(path)) === dirname(path) && !kindOf(path))) return arg;
  if (kindOf(dirname(path)) === "folder") mkdirSync(dirname(inside), { recursive: true });
  return flag + inside;
}

/** The flags that every render gets, unless the test passes its own. */
function codeArguments(args: string[], execute = false): string[] {
  const hasFlag = (flag: RegExp): boolean => args.some((arg) => flag.test(arg));
  return [
    ...hasFlag(/^--execute-daemon/) ? [] : [NO_DAEMON],
    ...execute && !hasFlag(/^--no-execute$/) ? RUN_NOTEBOOKS : [],
  ];
}

/** Runs the request's own command line with a new `quarto` process, in place of a render. */
export async function runCommand(
  runQuarto: RunQuarto,
  asked: OpenRequest,
  { sandbox, env, code: { execute } }: RenderRequest,
  signal: AbortSignal,
): Promise<Rendered> {
  const logFile = join(sandbox.scratch, "command.json");
  const cwd = sandbox.inside(asked.cwd);
  mkdirSync(cwd, { recursive: true });
  const args = [
    asked.command,
    ...asked.args.map((arg) => argumentInSandbox(arg, asked.cwd, sandbox)),
    ...asked.command === "render" ? codeArguments(asked.args, execute) : [],
    ...FORWARDS_ARGUMENTS.test(asked.command)
      ? []
      : ["--log", logFile, "--log-format", "json-stream"],
  ];
  const launch = { args, cwd, env: { ...env, PWD: cwd } };
  const { code, printed } = await runQuarto(
    launch,
    { signal, scratch: sandbox.scratch },
    (printed) => asked.command === "render" ? saysCreated(printed) : !/^\S*ERROR: /m.test(printed),
  );
  const logged = readLog(logFile);
  const log = logged.length > 0 ? logged : [{ msg: printed, level: 20, levelName: "INFO" }];
  return { exitCode: code, log, printed };
}
