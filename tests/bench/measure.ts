import { readdirSync, readFileSync } from "node:fs";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** What Linux says of a process. Elsewhere, and once the process has ended, that is nothing. */
function proc(path) {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

/** A process's resident memory (`VmRSS`) or its peak (`VmHWM`), in megabytes. */
export function megabytes(pid, field) {
  return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(proc(`${pid}/status`))?.[1] ?? 0) / 1024;
}

export function childrenOf(pid) {
  if (Deno.build.os !== "linux") return [];
  return readdirSync("/proc").filter((name) =>
    /^\d+$/.test(name) && proc(`${name}/stat`).split(") ").at(-1).split(" ")[1] === `${pid}`
  );
}

/** Runs a command to its end, and calls `meanwhile` with its process id ten times a second. */
export async function timed(command, meanwhile = () => {}) {
  const began = performance.now();
  const child = command.spawn();
  const timer = setInterval(() => meanwhile(child.pid), 100);
  const { success, stdout, stderr } = await child.output();
  clearInterval(timer);
  const printed = new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr);
  return { seconds: (performance.now() - began) / 1000, success, printed };
}
