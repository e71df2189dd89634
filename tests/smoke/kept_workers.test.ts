import assert from "node:assert/strict";
import { QUARTO, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const expecting = (warning, matter, text = "") =>
  `---\ntitle: T\n${matter}\n_quarto:\n  tests:\n    html:\n      noErrors: default\n` +
  `      printsMessage: { level: WARN, regex: "${warning}" }\n---\n\n${text}\n`;

const DEAD_LINK = expecting(
  "Unable to resolve link target",
  "repo-actions: false",
  "[Gone](gone.qmd)",
);
const ONCE_ONLY = expecting("Repository links require", "");

Deno.test("a worker outlives a warning that Quarto repeats, and no other", {
  ignore: lacks("quarto"),
}, async () => {
  using home = scratch({
    "site/_quarto.yml": `project: {type: website}
website: {repo-actions: [edit]}
format: {html: {filters: [parent.lua]}}
`,
    // A render's temporary folder is its worker's own.
    "site/parent.lua":
      'io.open(os.getenv("RENDERS"), "a"):write(os.getenv("TMPDIR"), "\\n"):close()',
    "site/a.qmd": DEAD_LINK,
    "site/b.qmd": DEAD_LINK,
    "site/c.qmd": ONCE_ONLY,
    "site/d.qmd": ONCE_ONLY,
  });
  const env = { QUARTO_PATH: QUARTO, RENDERS: home.path("renders") };
  const { code, stdout } = await smoke([".", "-n=1"], { cwd: home.path("site"), env });
  assert.equal(code, 0, stdout);
  const workers = home.read("renders").trim().split("\n");
  assert.deepEqual(workers.map((each) => workers.indexOf(each)), [0, 0, 0, 3]);
});
