import assert from "node:assert/strict";
import { QUARTO, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

Deno.test("Quarto accepts a rule switch, and the slides of a draft that it publishes are caught", {
  ignore: lacks("quarto"),
}, async () => {
  using site = scratch({
    "_quarto.yml": "project: {type: website}\nquarto-smoke:\n  rules:\n" +
      "    page-future-date: {ignore: [index.qmd]}\n",
    "index.qmd": "---\ntitle: Home\ndate: 2999-01-01\n---\n\nHello.\n",
    "talk.qmd": "---\ntitle: Talk\ndraft: true\nformat: revealjs\n---\n\n## Soon\n",
  });
  const run = await smoke(["site", "--reporter=json"], {
    cwd: site.dir,
    env: { QUARTO_PATH: QUARTO },
  });
  const found = run.json().tests[0].findings.map(({ rule, page }) => `${rule} ${page}`);
  assert.deepEqual([run.code, found], [1, ["draft-page talk.qmd"]]);
});
