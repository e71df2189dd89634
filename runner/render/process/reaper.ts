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

/** Has the process group killed if this process dies first. Returns the way to call that off. */
export function killWithUs(group: number): () => void {
  tell(`+ ${group}`);
  return () => tell(`- ${group}`);
}
