import process from "node:process";

/** Whether a process is still running. If so, we must not delete its temporary files. */
export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
