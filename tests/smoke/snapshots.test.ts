import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { QUARTO, smoke } from "../command.ts";
import { STORED } from "../results.ts";
import { scratch } from "../scratch.ts";
import { lacks, olderQuarto } from "../tools.ts";

async function states(args, cwd, env) {
  const run = await smoke([".", "-n1", "--reporter=json", ...args], { cwd, env });
  assert.equal(run.code, 0, run.stdout + run.stderr);
  return run.json().tests.flatMap(({ snapshots }) => snapshots.map(({ state }) => state));
}

Deno.test("Quarto's output matches the snapshots that the first release wrote", {
  ignore: lacks("quarto"),
}, async () => {
  using tree = scratch();
  cpSync(join(STORED, "snapshots"), tree.dir, { recursive: true });
  assert.deepEqual(await states([], tree.dir, { QUARTO_PATH: QUARTO }), Array(7).fill("matched"));
});

Deno.test("snapshots written by one Quarto match under older ones, with none activated", {
  ignore: lacks("quarto", "quarto-1.5", "quarto-1.8"),
}, async () => {
  using tree = scratch({
    "_extensions/say/_extension.yml": "title: Say\ncontributes:\n  filters: [say.lua]\n",
    "_extensions/say/say.lua": "function Pandoc() quarto.log.output(quarto.doc.input_file) end",
    "tests/a.qmd": `---
filters: [say]
theme: none
_quarto:
  tests:
    native: { ensureSnapshotMatches: [{}, { of: log }] }
    html: { ensureSnapshotMatches: { selector: "#tides" } }
---

## Tides

Twice a *day*.
`,
  });
  const quartos = [olderQuarto("1.5"), olderQuarto("1.8"), QUARTO].map((path) =>
    `--quarto=${path}`
  );
  const found = await states([...quartos, "--update-snapshots"], tree.dir, {});
  assert.deepEqual(found.sort(), [...Array(3).fill("created"), ...Array(6).fill("matched")]);
  assert.equal(tree.read("tests/a.native.log.snapshot"), "{folder}/a.qmd\n");
});
