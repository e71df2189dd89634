import { rememberedByValue } from "../../base/remembered.ts";
import { runProcess } from "../process/run_process.ts";
import type { Launch } from "../process/tree.ts";

/** What a program prints, or nothing if it cannot start or fails. Throws if it takes too long. */
export type QueryProgram = (launch: Launch) => Promise<string | undefined>;

const TIMEOUT_MS = 120_000;

/** Runs each different command once, and remembers what it printed. */
export function programQuery(scratch: string): QueryProgram {
  return rememberedByValue(async (launch: Launch) => {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const finished = await runProcess(launch, { signal, scratch }).catch(() => undefined);
    signal.throwIfAborted();
    return finished?.code === 0 ? finished.printed : undefined;
  });
}
