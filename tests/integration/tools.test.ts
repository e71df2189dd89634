import assert from "node:assert/strict";
import { environment, finish, ROOT } from "../command.ts";

const ASK = 'import { lacks } from "./tests/tools.ts"; console.log(String(lacks("latex")))';

const askWithoutTools = (TESTS_MAY_LACK) =>
  finish(new Deno.Command(Deno.execPath(), {
    args: ["eval", ASK],
    cwd: ROOT,
    clearEnv: true,
    env: environment({ TESTS_HIDE_TOOLS: "1", TESTS_MAY_LACK }),
    stdout: "piped",
    stderr: "piped",
  }).spawn());

Deno.test("A missing tool skips a test, unless CI was to install it", async () => {
  for (const excused of [undefined, "chromium latex"]) {
    assert.equal((await askWithoutTools(excused)).stdout, "true\n");
  }
  for (const excused of ["", "chromium"]) {
    const { code, stderr } = await askWithoutTools(excused);
    assert.equal(code, 1);
    assert.match(stderr, /Cannot find latex/);
  }
});
