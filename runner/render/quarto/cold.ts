import { existsSync } from "node:fs";
import { resourceErrorIn } from "../../base/resource_errors.ts";
import { asOnTerminal } from "../../base/terminal_text.ts";
import { RunError } from "../run_error.ts";
import type { Rendered, Renderer, RenderRequest } from "../renderer.ts";
import { logText, quartoCall, readLog, saysCreated } from "./call.ts";
import { assertHomeWritable } from "./home.ts";
import type { RunQuarto } from "./wrapper.ts";

/** Quarto processes share one Sass cache, so one can find it locked by another. */
const LOCKED = /database is locked/;

/** Quarto opens its log first. If there is none, Deno's error is about Quarto's own code. */
function assertLoaded(printed: string): void {
  const text = asOnTerminal(printed);
  const cause = /^error: (.+)/m.exec(text)?.[1];
  // A full disk is no fault of Quarto's, and the caller reports it.
  if (!cause || resourceErrorIn(text)) return;
  const place = /^ +at (?:.*\()?(file:.*:\d+)/m.exec(text)?.[1];
  const message = `Quarto did not load: ${cause}${place ? ` (${place})` : ""}`;
  throw new RunError("crash", message, { printed, fix: "Repair Quarto's source or installation." });
}

/** Renders with a new `quarto` process each time, just as a user would. */
export function coldQuarto(runQuarto: RunQuarto): Renderer {
  async function renderOnce(request: RenderRequest, signal: AbortSignal): Promise<Rendered> {
    const { args, logFile, announced } = quartoCall(request);
    const { sandbox, env } = request;
    const logArgs = ["--log", logFile, "--log-format", "json-stream", "--log-level", "info"];
    const { code, printed, cpu, explanation } = await runQuarto(
      { args: [...args, ...logArgs], cwd: sandbox.cwd, env },
      { signal, scratch: sandbox.scratch },
      (printed) => announced ? existsSync(announced) : saysCreated(printed),
    );
    if (code !== 0) assertHomeWritable(printed, env);
    if (code !== 0 && !existsSync(logFile)) assertLoaded(printed);
    const log = readLog(logFile);
    if (explanation) log.push({ msg: `\n${explanation}\n`, level: 20, levelName: "INFO" });
    return { exitCode: code, log, printed: printed || logText(log), announced, cpu };
  }
  return {
    async render(request, signal) {
      const first = await renderOnce(request, signal);
      return first.exitCode !== 0 && LOCKED.test(first.printed)
        ? renderOnce(request, signal)
        : first;
    },
    close: () => Promise.resolve(),
  };
}
