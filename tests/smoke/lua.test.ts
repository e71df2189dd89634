import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { QUARTO, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const calling = (filter) => `---\nfilters: [../${filter}.lua]\nformat: markdown\n---\n\nText\n`;

const FILES = {
  "prints.lua": 'function Para() error("no width") end',
  "stops.lua": 'function Para() assert(false, "no height") end',
  "module.lua": 'return { f = function() error("no x") end }',
  "tests/helper.lua": "return 1",
  "tests/prints.qmd": calling("prints"),
  "tests/stops.qmd": calling("stops"),
  "tests/empty.test.lua": "-- Later",
  "tests/exits.test.lua": "os.exit(3)",
  "tests/good.test.lua": `assert(require("helper") == 1 and not pcall(dofile("module.lua").f))
io.open("written.txt", "w"):write(arg[0]):close()`,
  "tests/tap.test.lua": 'print("not ok 1 - adds")',
  "tests/throws.test.lua": '\ndofile("module.lua").f()',
};

for (const renderer of ["pandoc", "quarto"]) {
  const ignore = renderer === "quarto" && lacks("quarto");
  Deno.test(`Lua's errors and suites get their verdicts on ${renderer}`, { ignore }, async () => {
    using tree = scratch(FILES);
    const env = renderer === "quarto" ? { QUARTO_PATH: QUARTO } : {};
    const { tests } = (await smoke(["-n1", "--reporter=json"], { cwd: tree.dir, env })).json();
    assert.deepEqual(tests.map(({ file, status, findings }) => [file, status, findings[0]?.rule]), [
      ["tests/empty.test.lua", "failed", "suite-empty"],
      ["tests/exits.test.lua", "failed", "suite-failed"],
      ["tests/good.test.lua", "passed", undefined],
      ["tests/prints.qmd", "passed", "lua-error"],
      ["tests/stops.qmd", "failed", "render-failed"],
      ["tests/tap.test.lua", "failed", "suite-failed"],
      ["tests/throws.test.lua", "failed", "suite-failed"],
    ]);
    assert.match(tests[3].findings[0].message, /^no width/);
    const [{ message, line }] = tests.at(-1).findings;
    assert.deepEqual([message, line], ["The suite threw: module.lua:1: no x", 2]);
    assert.equal(existsSync(tree.path("written.txt")), false);
  });
}
