import assert from "node:assert/strict";
import { QUARTO, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

async function findingsUnderQuarto(files) {
  using folder = scratch(files);
  const run = await smoke(["a.qmd", "--reporter=json"], {
    cwd: folder.dir,
    env: { QUARTO_PATH: QUARTO },
  });
  const [{ status, findings }] = run.json().tests;
  return { status, findings, rules: findings.map(({ rule }) => rule).sort() };
}

const document = (checks) =>
  `---\nfilters: [f.lua]\n_quarto:\n  tests:\n    html: ${checks}\n---\n\nSee @fig-none and {{< nope >}}.\n\n[^a]: Unused.\n`;

Deno.test(
  "what Quarto logs at level INFO is reported as warnings",
  { ignore: lacks("quarto") },
  async () => {
    const { status, rules } = await findingsUnderQuarto({
      "a.qmd": document("{printsMessage: {level: INFO, regex: foreseen}}"),
      "f.lua":
        'function Pandoc() quarto.log.warning("foreseen") quarto.log.warning("odd") quarto.log.error("bad") end',
    });
    assert.deepEqual([status, rules], ["passed", [
      "lua-error",
      "lua-warning",
      "pandoc-warning",
      "unknown-shortcode",
      "unresolved-crossref",
    ]]);
  },
);

Deno.test(
  "a Lua error under Quarto is reported with the filter's line",
  { ignore: lacks("quarto") },
  async () => {
    const { findings } = await findingsUnderQuarto({
      "a.qmd": document("{ensureHtmlElements: [[p]]}"),
      "f.lua": "function Pandoc()\n  missing()\nend",
    });
    const errors = findings.filter(({ severity }) => severity === "error");
    assert.deepEqual(errors.map(({ rule }) => rule), ["render-failed"]);
    assert.match(errors[0].message, /f\.lua:2: attempt to call/);
  },
);
