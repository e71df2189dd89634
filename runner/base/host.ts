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

/** Windows ignores the case of a variable's name, so there we keep every name in upper case. */
export function variableName(name: string, os: Host["os"] = Deno.build.os): string {
  return os === "windows" ? name.toUpperCase() : name;
}

/** This process's variables. Look one up by its upper-case name, or by `variableName`. */
export function currentVariables(os: Host["os"] = Deno.build.os): Host["env"] {
  const entries = Object.entries(Deno.env.toObject());
  return Object.fromEntries(entries.map(([name, value]) => [variableName(name, os), value]));
}

/** The machine as it is now, for code that has no `Host` to take it from. */
export function currentMachine(): Machine {
  return { cwd: Deno.cwd(), env: currentVariables(), os: Deno.build.os };
}

/** Whether an environment variable is set to something other than `false` or `0`. */
export function isSet(variable: string | undefined): boolean {
  return Boolean(variable) && !/^(?:false|0)$/i.test(variable!);
}
