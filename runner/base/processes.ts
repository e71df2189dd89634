import process from "node:process";

/** Whether a process still runs, so that what it left lying about is not yet ours to clear. */
export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
