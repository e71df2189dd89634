import assert from "node:assert/strict";
import { advisedStep, onlyAppliesSchedule, ownStep } from "../../../runner/project/steps.ts";
import { scratch } from "../../scratch.ts";

const PROGRAMS = [
  "quarto-smoke",
  "Quarto-Smoke.CMD",
  "npx quarto-smoke",
  "npx --no-install quarto-smoke@0.1.0",
  "npm exec quarto-smoke --",
  "node_modules/.bin/quarto-smoke",
  String.raw`..\node_modules\.bin\quarto-smoke.cmd`,
  "node node_modules/quarto-smoke/runner/package/bin.js",
  String.raw`"C:\Program Files\nodejs\node.exe" "C:\Zoë's tools\qs\runner\package\bin.js"`,
  "../tools/run-tests.sh",
  String.raw`pwsh -NoProfile -File .\tools\run-tests.ps1`,
  '"/opt/my deno/deno" "run" "-A" "/opt/qs/runner/cli/main.ts"',
  "quarto run _extensions/quarto-smoke/cli.js",
];

Deno.test("our steps are recognised, with their flags, however the program is spelt", () => {
  for (const program of PROGRAMS) {
    const { command, args, isWrapped } = ownStep(`${program}  guard --strict "my site"`) ?? {};
    assert.deepEqual(
      [command, args, isWrapped],
      ["guard", ["--strict", "my site"], false],
      program,
    );
    assert.ok(onlyAppliesSchedule(`${program} schedule --profile=staff --apply`), program);
    assert.ok(!onlyAppliesSchedule(`${program} schedule`), program);
  }
  assert.deepEqual(ownStep('"my tools/quarto-smoke" guard').words, [
    "my tools/quarto-smoke",
    "guard",
  ]);
});

Deno.test("a step behind a shell or a script is ours, but may do more", () => {
  const steps = [
    'bash -c "tidy && quarto-smoke guard --strict; ls"',
    "sh -c 'quarto-smoke guard --strict'",
    "cmd /c tidy && quarto-smoke guard --strict",
    "npm run smoke -- guard --strict",
    "./check.sh guard --strict",
  ];
  for (const step of steps) {
    const { command, args, isWrapped } = ownStep(step) ?? {};
    assert.deepEqual([command, args, isWrapped], ["guard", ["--strict"], true], step);
  }
  assert.equal(ownStep("./qs schedule --apply").command, "schedule");
  assert.ok(!onlyAppliesSchedule('bash -c "fetch-data && quarto-smoke schedule --apply"'));
});

Deno.test("another program's step is not taken for ours", () => {
  const steps = ["cp -r guard _site", "python tidy.py guard", "guard", "quarto-smoke-x guard", ""];
  for (const step of steps) assert.equal(ownStep(step), undefined, step);
});

Deno.test("a copy in node_modules is advised through node, which needs no shell", () => {
  using tree = scratch({ "site/_quarto.yml": "" });
  assert.equal(advisedStep(tree.path("site"), "guard"), "quarto-smoke guard");
  tree.write("node_modules/quarto-smoke/package.json", "{}");
  const step = advisedStep(tree.path("site"), "schedule --apply");
  assert.equal(step, "node ../node_modules/quarto-smoke/runner/package/bin.js schedule --apply");
  assert.ok(onlyAppliesSchedule(step));
});
