import { cpSync, mkdirSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { kindOf } from "../../base/paths.ts";
import { NO_DAEMON, readLog, RUN_NOTEBOOKS, saysCreated } from "../../render/quarto/call.ts";
import type { RunQuarto } from "../../render/quarto/wrapper.ts";
import type { Rendered, RenderRequest } from "../../render/renderer.ts";
import type { Sandbox } from "../../render/sandbox/sandbox.ts";
import type { OpenRequest } from "../protocol.ts";

/** These hand all their arguments to another program. */
const PASSING_ON = /^(?:run|pandoc|typst|-.*)$/;

/** An argument as the sandbox needs it, with the file that it names brought along. */
function movedIn(arg: string, cwd: string, sandbox: Sandbox): string {
  const [, flag = "", value] = /^(--[\w-]+=)?([^]*)$/.exec(arg)!;
  const path = resolve(cwd, value);
  const inside = sandbox.inside(path);
  if (kindOf(path) === "file" && !kindOf(inside)) cpSync(path, inside, { dereference: true });
  // Text such as `/about` in a value is no path of this machine.
  if (!isAbsolute(value) || (dirname(dirname(path)) === dirname(path) && !kindOf(path))) return arg;
  if (kindOf(dirname(path)) === "folder") mkdirSync(dirname(inside), { recursive: true });
  return flag + inside;
}

/** What every render gets, unless the command line has its own say. */
function codeArguments(args: string[], execute = false): string[] {
  const says = (flag: RegExp): boolean => args.some((arg) => flag.test(arg));
  return [
    ...says(/^--execute-daemon/) ? [] : [NO_DAEMON],
    ...execute && !says(/^--no-execute$/) ? RUN_NOTEBOOKS : [],
  ];
}

/** Runs the request's own command line with a new `quarto` process, in place of a render. */
export async function runCommand(
  runQuarto: RunQuarto,
  asked: OpenRequest,
  { sandbox, env, code: { execute } }: RenderRequest,
  signal: AbortSignal,
): Promise<Rendered> {
  const [logFile, cwd] = [join(sandbox.scratch, "command.json"), sandbox.inside(asked.cwd)];
  mkdirSync(cwd, { recursive: true });
  const args = [
    asked.command,
    ...asked.args.map((arg) => movedIn(arg, asked.cwd, sandbox)),
    ...asked.command === "render" ? codeArguments(asked.args, execute) : [],
    ...PASSING_ON.test(asked.command) ? [] : ["--log", logFile, "--log-format", "json-stream"],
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
