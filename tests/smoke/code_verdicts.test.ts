import assert from "node:assert/strict";
import { QUARTO, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const doc = (front, tests, language, code) =>
  `---\n${
    front || "title: T"
  }\n_quarto:\n  tests: ${tests}\n---\n\n\`\`\`{${language}}\n${code}\n\`\`\`\n`;
const shows = (text, more = "") => `gfm: {${more}ensureFileRegexMatches: [["${text}"]]}`;
const MUST_FAIL = "{gfm: {shouldError: default}}";

async function outcomes(tree, args, env = {}) {
  const options = { cwd: tree.dir, env: { QUARTO_PATH: QUARTO, ...env } };
  const { tests } = (await smoke([...args, "-n=1", "--reporter=json"], options)).json();
  return tests.map(({ status, findings }) => findings[0]?.rule ?? status);
}

Deno.test({
  name: "a cell's own error satisfies shouldError, and a kernel that cannot start does not",
  ignore: lacks("quarto", "jupyter"),
  async fn() {
    const kernel = { argv: ["/absent/python"], language: "python", display_name: "Gone" };
    using tree = scratch({
      "jupyter/kernels/gone/kernel.json": JSON.stringify(kernel),
      "a.qmd": doc("jupyter: python3", MUST_FAIL, "python", "1 / 0"),
      "b.qmd": doc("jupyter: gone", MUST_FAIL, "python", "1 / 0"),
      "c.qmd": doc("", `{gfm: {requires: {python: [yaml, no_such_package]}}}`, "python", "1"),
    });
    const seen = await outcomes(tree, [".", "--cold"], { JUPYTER_PATH: tree.path("jupyter") });
    assert.deepEqual(seen, ["passed", "machine", "skipped"]);
  },
});

Deno.test({
  name: "knitr takes a test's params, and a frozen page renders with no R",
  ignore: lacks("quarto", "r"),
  async fn() {
    const frozen = `{run: {frozen: true}, ${shows("42")}}`;
    using tree = scratch({
      "a.qmd": doc(
        "params: {n: 1}",
        `{${shows("42", "params: {n: 21}, requires: [r, r: knitr], ")}}`,
        "r",
        "params$n * 2",
      ),
      "blog/_quarto.yml": "project:\n  type: default\nexecute:\n  freeze: auto\n",
      "blog/b.qmd": doc("", frozen, "r", "6 * 7"),
    });
    // In place, the render that finds nothing frozen leaves its results for the next.
    assert.deepEqual(await outcomes(tree, [".", "--in-place", "--cold"]), ["passed", "cannot-run"]);
    assert.deepEqual(await outcomes(tree, ["blog/b.qmd"], { QUARTO_R: tree.dir }), ["passed"]);
  },
});
