import assert from "node:assert/strict";
import { validateWorkflow } from "@action-validator/core";
import { parse } from "yaml";
import { smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const WORKFLOW = ".github/workflows/quarto-smoke.yml";
const SHARED = '{ "devDependencies": { "quarto-smoke": "git+https://example.com/a.git" } }';

/** An extension's repository after `init`. Its test is there already, so nothing is rendered. */
async function initialized(required, files = {}) {
  const tree = scratch({
    "_extensions/x/_extension.yml": `${required}\ncontributes:\n  filters: [x.lua]\n`,
    "_extensions/x/x.lua": "",
    "tests/x.qmd": "",
    ...files,
  });
  await smoke(["init"], { cwd: tree.dir });
  return tree;
}

Deno.test("an extension's workflow runs weekly, on three systems, from its oldest Quarto", async () => {
  const oldest = {
    'quarto-required: ">=1.6.0"': ["1.6.43"],
    "": ["1.4.557"],
    'quarto-required: ">=2"': [],
  };
  for (const [required, first] of Object.entries(oldest)) {
    using tree = await initialized(required);
    assert.deepEqual(validateWorkflow(tree.read(WORKFLOW)).errors, []);
    const { on, jobs: { "quarto-smoke": { strategy: { matrix }, steps } } } = parse(
      tree.read(WORKFLOW),
    );
    assert.deepEqual(matrix.quarto, [...first, "release", "pre-release"]);
    assert.deepEqual([matrix.os.length, on.schedule.length], [3, 1]);
    assert.match(steps.at(-1).env.SKIP, /'pre-release' && '--skip-snapshots'/);
  }
});

Deno.test(
  "actionlint accepts an extension's workflow",
  { ignore: lacks("actionlint") },
  async () => {
    for (const files of [{}, { "package.json": SHARED }]) {
      using tree = await initialized("", files);
      const { code, stdout } = new Deno.Command("actionlint", { args: [WORKFLOW], cwd: tree.dir })
        .outputSync();
      assert.equal(code, 0, new TextDecoder().decode(stdout));
    }
  },
);
