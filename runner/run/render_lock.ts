import { join } from "node:path";

/** The locks are files, so that they hold between a run and the processes of its suites. */
async function locked(path: string, isExclusive: boolean): Promise<Disposable> {
  const file = await Deno.open(path, { read: true, write: true, create: true });
  // Without file locks, we only become less sure which test wrote a file.
  await file.lock(isExclusive).catch(() => {});
  return file;
}

/** Waits until a render may start, beside others or alone. Waiters are served in order. */
export async function lockForRender(folder: string, how: "shared" | "alone"): Promise<Disposable> {
  using _queue = await locked(join(folder, "queue.lock"), true);
  return await locked(join(folder, "turn.lock"), how === "alone");
}
