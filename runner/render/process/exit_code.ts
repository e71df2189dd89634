type Exit = Pick<Deno.CommandStatus, "code"> & { signal?: Deno.Signal | null };

/**
 * Whether a process died, and did not choose to exit. A shell reports a child that signal N killed
 * as 128 + N, and one that it cannot run as 126 or 127. Windows reports a crash with a 32-bit code
 * such as 0xC0000005, which Deno shows as a negative number.
 */
export function isCrash({ code, signal }: Exit): boolean {
  return Boolean(signal) || code >= 126 || code < 0;
}

export function howItEnded({ code, signal }: Exit): string {
  if (signal) return `was killed by ${signal}`;
  if (code < 0) return `crashed with status 0x${(code >>> 0).toString(16).toUpperCase()}`;
  return `exited with status ${code}`;
}
