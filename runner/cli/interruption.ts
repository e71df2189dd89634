import { EXIT } from "./exit_status.ts";

/** One Ctrl-C arrives twice when a launcher such as npx also passes it on. */
const DUPLICATE_SIGNAL_MS = 300;

/** The first Ctrl-C fires the signal. A second one exits, which kills the children. */
export function listenForInterruption(): AbortSignal {
  const controller = new AbortController();
  const signals: Deno.Signal[] = Deno.build.os === "windows"
    ? ["SIGINT", "SIGBREAK"]
    : ["SIGINT", "SIGTERM", "SIGHUP"];
  let first: number | undefined;
  for (const signal of signals) {
    Deno.addSignalListener(signal, () => {
      first ??= performance.now();
      if (performance.now() - first > DUPLICATE_SIGNAL_MS) Deno.exit(EXIT.interrupted);
      controller.abort();
    });
  }
  return controller.signal;
}
