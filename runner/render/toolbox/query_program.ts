import { remembered } from "../../base/remembered.ts";
import { runProcess } from "../process/run_process.ts";
import type { Launch } from "../process/tree.ts";

/** What a program prints, or nothing if it cannot start or fails. Throws if it takes too long. */
export type QueryProgram = (launch: Launch) => Promise<string | undefined>;

const PATIENCE_MS = 120_000;

/** Puts each question once. */
export function programQuery(scratch: string): QueryProgram {
  const answers = remembered(async (key) => {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const finished = await runProcess(JSON.parse(key), { signal, scratch }).catch(() => undefined);
    signal.throwIfAborted();
    return finished?.code === 0 ? finished.printed : undefined;
  });
  return (launch) => answers(JSON.stringify(launch));
}
