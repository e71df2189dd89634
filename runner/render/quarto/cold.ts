import { existsSync } from "node:fs";
import type { Rendered, Renderer, RenderRequest } from "../renderer.ts";
import { logText, quartoCall, readLog, saysCreated } from "./call.ts";
import type { RunQuarto } from "./wrapper.ts";

/** Quarto processes share one Sass cache, and can find it locked by one another. */
const LOCKED = /database is locked/;

/** Renders with a new `quarto` process each time: the reference for every verdict. */
export function coldQuarto(runQuarto: RunQuarto): Renderer {
  async function once(request: RenderRequest, signal: AbortSignal): Promise<Rendered> {
    const [{ args, logFile, announced }, { sandbox, env }] = [quartoCall(request), request];
    const logArgs = ["--log", logFile, "--log-format", "json-stream", "--log-level", "info"];
    const { code, printed, cpu } = await runQuarto(
      { args: [...args, ...logArgs], cwd: sandbox.cwd, env },
      { signal, scratch: sandbox.scratch },
      (printed) => announced ? existsSync(announced) : saysCreated(printed),
    );
    const log = readLog(logFile);
    return { exitCode: code, log, printed: printed || logText(log), announced, cpu };
  }
  return {
    async render(request, signal) {
      const first = await once(request, signal);
      return first.exitCode !== 0 && LOCKED.test(first.printed) ? once(request, signal) : first;
    },
    close: () => Promise.resolve(),
  };
}
