// Deno empties its caches whenever another version of Deno opens them. Were ours and Quarto's to
// share a folder, each would compile everything anew at every start. So the launchers give ours a
// DENO_DIR of its own, and keep the caller's, or "default", in this variable.
const CALLERS = "QUARTO_SMOKE_CALLERS_DENO_DIR";

/** The environment as it was before a launcher changed it. */
export function callersEnvironment(env: Record<string, string>): Record<string, string> {
  const { [CALLERS]: callers, DENO_DIR: _, ...rest } = env;
  if (!callers) return env;
  return callers === "default" ? rest : { ...rest, DENO_DIR: callers };
}

/** What a child that runs one of our own scripts needs, to share this process's folder. */
export function ownDenoDir(): Record<string, string> {
  const DENO_DIR = Deno.env.get("DENO_DIR");
  return DENO_DIR ? { DENO_DIR } : {};
}
