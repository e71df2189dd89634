/**
 * Starts a shell script that may outlive this process. Its standard input closes when this process
 * ends in any way, so the script can wait for that.
 */
export function startDetachedShell(script: string, ...args: string[]): Deno.ChildProcess {
  const shell = new Deno.Command("/bin/sh", {
    args: ["-c", script, ...args],
    cwd: "/",
    stdin: "piped",
    stdout: "null",
    stderr: "null",
    detached: true,
  }).spawn();
  shell.unref();
  return shell;
}
