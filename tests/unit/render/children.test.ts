import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { isRunning } from "../../../runner/base/processes.ts";
import { howItEnded, isCrash } from "../../../runner/render/process/exit_code.ts";
import { killWithUs } from "../../../runner/render/process/orphans.ts";
import { runProcess } from "../../../runner/render/process/run_process.ts";
import { startService } from "../../../runner/render/process/service.ts";
import { startChild, startOnThread } from "../../../runner/render/process/start_child.ts";
import { scratch } from "../../scratch.ts";
import { isAlive, until } from "../../stand_in.ts";

const IDLE = "setInterval(() => {}, 1000)";
const NEVER = new AbortController().signal;

const evaluating = (code) => ({
  command: Deno.execPath(),
  args: ["eval", "--no-config", code],
  cwd: Deno.cwd(),
  env: Deno.env.toObject(),
});

/** Starts `code`, and collects what it prints. */
function started(start, code) {
  const printed = { stdout: "", stderr: "" };
  const tree = start(evaluating(code), {
    stdin: "piped",
    onStdout: (text) => printed.stdout += text,
    onStderr: (text) => printed.stderr += text,
  });
  return { ...tree, printed };
}

Deno.test("idle children do not stop the reading of files, however many there are", async () => {
  // On Windows, two for each core would fill Deno's pool of threads.
  const length = Math.min(2 * navigator.hardwareConcurrency + 1, 33);
  const children = Array.from({ length }, () => started(startChild, `console.log(1); ${IDLE}`));
  try {
    await until(() => children.every(({ printed }) => printed.stdout));
    let text;
    Deno.readTextFile(fileURLToPath(import.meta.url)).then((read) => text = read);
    await until(() => text);
    assert.match(text, /idle children/);
  } finally {
    for (const child of children) child.kill();
    await Promise.all(children.map(({ ended }) => ended));
  }
});

Deno.test("a child on its own thread gets its input, and gives its output and status", async () => {
  const echo = `let size = 0;
    for await (const bytes of Deno.stdin.readable) if ((size += bytes.length) >= 300000) break;
    console.log("é".repeat(size)); console.error("done"); Deno.exit(3);`;
  const child = started(startOnThread, echo);
  child.write("x".repeat(300000));
  assert.equal((await child.ended).code, 3);
  assert.deepEqual(child.printed, { stdout: `${"é".repeat(300000)}\n`, stderr: "done\n" });
});

Deno.test("stopping a child on its own thread ends its children, though it reads no input", async () => {
  const parent = `const args = ["eval", "--no-config", "${IDLE}"];
    console.log(String(new Deno.Command(Deno.execPath(), { args }).spawn().pid)); ${IDLE}`;
  const child = started(startOnThread, parent);
  child.write("x".repeat(300000));
  await until(() => child.printed.stdout.includes("\n"));
  const grandchild = Number(child.printed.stdout);
  assert.ok(isRunning(grandchild));
  child.stop();
  assert.equal((await child.ended).success, false);
  await until(() => !isAlive(grandchild));
});

Deno.test("a program that is not there is named", async () => {
  const launch = { ...evaluating(""), command: "no-such-program" };
  const message = /Cannot start "no-such-program"/;
  await assert.rejects(startOnThread(launch, { stdin: "null" }).ended, message);
  await assert.rejects(async () => await startService("It", launch).ask({}, NEVER), message);
});

Deno.test("a process that we did not start ourselves, such as the browser, can be tied to us", async () => {
  const options = { args: evaluating(IDLE).args, detached: true };
  const child = new Deno.Command(Deno.execPath(), options).spawn();
  try {
    assert.doesNotThrow(() => killWithUs(child.pid)());
  } finally {
    // On Windows, the release has killed it.
    if (Deno.build.os !== "windows") child.kill();
    await child.status;
  }
});

Deno.test("a crash is told from an ordinary failure, as each system reports it", async () => {
  const accessViolation = { code: -1073741819 };
  const exits = [{ code: 1 }, { code: 139 }, { code: 1, signal: "SIGSEGV" }, accessViolation];
  assert.deepEqual(exits.map(isCrash), [false, true, true, true]);
  assert.equal(howItEnded(accessViolation), "crashed with status 0xC0000005");
  using folder = scratch();
  const crash = Deno.build.os === "windows"
    ? "Deno.dlopen('kernel32.dll', { ExitProcess: { parameters: ['u32'], result: 'void' } })" +
      ".symbols.ExitProcess(0xC0000005)"
    : "Deno.kill(Deno.pid, 'SIGKILL')";
  const run = runProcess(evaluating(crash), { signal: NEVER, scratch: folder.dir });
  await assert.rejects(run, { rule: "crash" });
});
