import type { PageProgress } from "../model/events.ts";
import { logFileIn, readLog } from "../render/quarto/call.ts";
import type { Sandbox } from "../render/sandbox/sandbox.ts";
import { progressIn } from "../verify/site/breakage/log_parts.ts";

const EVERY_MS = 500;

/** Polls the log of a project's render, and calls `onPage` with each page that it reaches. */
export function followPages(
  { scratch }: Sandbox,
  onPage: (page: PageProgress) => void,
): Disposable {
  let last: string | undefined;
  const timer = setInterval(() => {
    try {
      const page = readLog(logFileIn(scratch)).map(progressIn).findLast(Boolean);
      if (page && page.source !== last) onPage(page);
      last = page?.source;
    } catch {
      // The render reports a log that is too large to read.
      clearInterval(timer);
    }
  }, EVERY_MS);
  return { [Symbol.dispose]: () => clearInterval(timer) };
}
