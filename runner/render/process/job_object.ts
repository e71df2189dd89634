// Windows has no process groups, and `taskkill /t` cannot find the children of a process that has
// ended. A job object holds a process and everything that it starts. Closing the job kills them all,
// and Windows closes it for us if we die.
const CALLS = {
  CreateJobObjectW: { parameters: ["pointer", "pointer"], result: "pointer" },
  SetInformationJobObject: { parameters: ["pointer", "i32", "buffer", "u32"], result: "i32" },
  OpenProcess: { parameters: ["u32", "i32", "u32"], result: "pointer" },
  AssignProcessToJobObject: { parameters: ["pointer", "pointer"], result: "i32" },
  CloseHandle: { parameters: ["pointer"], result: "i32" },
} as const;

type Kernel = Deno.DynamicLibrary<typeof CALLS>["symbols"];

const EXTENDED_LIMIT_INFORMATION = { kind: 9, bytes: 144, flagsAt: 16 };
const KILL_ON_JOB_CLOSE = 0x2000;
/** Without it, a program that asks to leave the job cannot start its child at all. */
const BREAKAWAY_OK = 0x800;
const SET_QUOTA_AND_TERMINATE = 0x101;

let loaded: Kernel | undefined;

/** Puts a process in a new job. Returns a function that closes the job, or nothing on failure. */
export function putInJob(
  pid: number,
  kernel: Kernel = loaded ??= Deno.dlopen("kernel32.dll", CALLS).symbols,
): (() => void) | undefined {
  const job = kernel.CreateJobObjectW(null, null);
  if (!job) return undefined;
  const { kind, bytes, flagsAt } = EXTENDED_LIMIT_INFORMATION;
  const limits = new Uint8Array(bytes);
  new DataView(limits.buffer).setUint32(flagsAt, KILL_ON_JOB_CLOSE | BREAKAWAY_OK, true);
  const process = kernel.OpenProcess(SET_QUOTA_AND_TERMINATE, 0, pid);
  const isAssigned = process && kernel.SetInformationJobObject(job, kind, limits, bytes) &&
    kernel.AssignProcessToJobObject(job, process);
  if (process) kernel.CloseHandle(process);
  const close = (): void => void kernel.CloseHandle(job);
  if (isAssigned) return close;
  close();
  return undefined;
}
