import { startDetachedShell } from "./detached_shell.ts";
import { putInJob } from "./job_object.ts";

// Each child has its own process group, so it would keep running if the runner were killed. This
// script reads `+ PID` and `- PID` lines from the runner. When the pipe closes, because the runner has
// ended in any way, it kills the groups that are still listed.
const WATCHDOG_SCRIPT = `live=" "
while read -r sign pid; do
  if [ "$sign" = + ]; then live="$live$pid "; else live="\${live%% $pid *} \${live#* $pid }"; fi
done
for pid in $live; do kill -s KILL -- "-$pid"; done`;

let pipe: WritableStreamDefaultWriter<Uint8Array> | undefined;

function tellWatchdog(line: string): void {
  pipe ??= startDetachedShell(WATCHDOG_SCRIPT).stdin.getWriter();
  pipe.write(new TextEncoder().encode(`${line}\n`)).catch(() => {});
}

/**
 * Makes sure that a child and its descendants are killed if this process dies first. The child must
 * lead a process group, except on Windows. Call the function that is returned once it has ended.
 */
export function killWithUs(pid: number): () => void {
  if (Deno.build.os === "windows") return putInJob(pid) ?? (() => {});
  tellWatchdog(`+ ${pid}`);
  return () => tellWatchdog(`- ${pid}`);
}
