// Deno empties its caches whenever another version of Deno opens them. If our Deno and Quarto's
// shared a folder, both would recompile everything at every start. So the launchers give ours its
// own DENO_DIR, and save the caller's value, or "default", in this variable.
const CALLERS_DENO_DIR = "QUARTO_SMOKE_CALLERS_DENO_DIR";

/** The environment as it was before a launcher changed it. */
export function callersEnvironment(env: Record<string, string>): Record<string, string> {
  const { [CALLERS_DENO_DIR]: callers, DENO_DIR: _, ...rest } = env;
  if (!callers) return env;
  return callers === "default" ? rest : { ...rest, DENO_DIR: callers };
}

/** The variables that make one of our child processes use the same DENO_DIR as this one. */
export function ownDenoDir(): Record<string, string> {
  const DENO_DIR = Deno.env.get("DENO_DIR");
  return DENO_DIR ? { DENO_DIR } : {};
}
