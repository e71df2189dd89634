import { putInJob } from "./job_object.ts";

// Children live in process groups of their own, so a SIGKILL of the runner would orphan them. This
// shell sees the runner's end of its pipe close, however the runner died, and kills what is left.
const SCRIPT = `live=" "
while read -r sign pid; do
  if [ "$sign" = + ]; then live="$live$pid "; else live="\${live%% $pid *} \${live#* $pid }"; fi
done
for pid in $live; do kill -s KILL -- "-$pid"; done`;

let pipe: WritableStreamDefaultWriter<Uint8Array> | undefined;

function tell(line: string): void {
  if (!pipe) {
    const reaper = new Deno.Command("/bin/sh", {
      args: ["-c", SCRIPT],
      cwd: "/",
      stdin: "piped",
      stdout: "null",
      stderr: "null",
      detached: true,
    }).spawn();
    reaper.unref();
    pipe = reaper.stdin.getWriter();
  }
  pipe.write(new TextEncoder().encode(`${line}\n`)).catch(() => {});
}

/**
 * Makes sure that a child and its descendants are killed if this process dies first. The child must
 * lead a process group, except on Windows. Call the function that is returned once it has ended.
 */
export function killWithUs(pid: number): () => void {
  if (Deno.build.os === "windows") return putInJob(pid) ?? (() => {});
  tell(`+ ${pid}`);
  return () => tell(`- ${pid}`);
}
