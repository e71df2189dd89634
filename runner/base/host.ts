/** What the program takes from the machine, read once at the top and passed down. */
export interface Host {
  cwd: string;
  env: Record<string, string>;
  os: typeof Deno.build.os;
  now(): Date;
  /** Writes to standard output and standard error; no line end is added. */
  out(text: string): void;
  err(text: string): void;
  /** The width of the terminal that standard output goes to, if it goes to one. */
  columns?: number;
}

/** What decides which programs are found. */
export type Machine = Pick<Host, "cwd" | "env" | "os">;

/** The machine as it is now, for code that has no `Host` to take it from. */
export function currentMachine(): Machine {
  return { cwd: Deno.cwd(), env: Deno.env.toObject(), os: Deno.build.os };
}

/** Whether an environment variable is set to something other than `false` or `0`. */
export function isSet(variable: string | undefined): boolean {
  return Boolean(variable) && !/^(?:false|0)$/i.test(variable!);
}
