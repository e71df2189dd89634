import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { remembered } from "../base/remembered.ts";

type Process = { parent: number; command: string };

const QUARTO = /[\s/\\"]quarto\.[jt]s"?\s+(\S.*)/s;
/** On Windows, the id of a parent that has ended can come round again. */
const MOST_ANCESTORS = 12;

const LISTING = {
  windows: [
    "powershell",
    "-NoProfile",
    "-Command",
    "Get-CimInstance Win32_Process | % { ($_.ProcessId, $_.ParentProcessId, $_.CommandLine) -join ' ' }",
  ],
  other: ["ps", "-A", "-ww", "-o", "pid=", "-o", "ppid=", "-o", "args="],
};

function fromProc(pid: number): Process {
  const parent = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
  return { parent, command: readFileSync(`/proc/${pid}/cmdline`, "utf8").replaceAll("\0", " ") };
}

function processFinder(os: string): (pid: number) => Process | undefined {
  if (os === "linux") return fromProc;
  const [program, ...args] = LISTING[os === "windows" ? os : "other"];
  const rows = execFileSync(program, args, { encoding: "utf8", maxBuffer: 1 << 26 })
    .matchAll(/^ *(\d+) +(\d+) (.*)/gm);
  const all = new Map(
    [...rows].map(([, pid, parent, command]) => [+pid, { parent: +parent, command }]),
  );
  return (pid) => all.get(pid);
}

/** The arguments of the nearest Quarto above this process, such as "preview --no-browser", or "". */
export const quartoArguments: (os: string) => string = remembered((os) => {
  try {
    const processOf = processFinder(os);
    let above = processOf(Deno.ppid);
    for (let step = 0; above && step < MOST_ANCESTORS; step++) {
      const found = QUARTO.exec(above.command);
      if (found) return found[1].trim();
      above = processOf(above.parent);
    }
  } catch {
    // The top has been passed, or the system does not show its processes.
  }
  return "";
});
