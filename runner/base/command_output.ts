/**
 * Runs a short command to its end. On Windows, reading its output in the background would block
 * threads that Deno needs for files (see render/process/start_child.ts), so there we wait for it.
 */
export async function outputOf(command: Deno.Command): Promise<Deno.CommandOutput> {
  return Deno.build.os === "windows" ? command.outputSync() : await command.output();
}
