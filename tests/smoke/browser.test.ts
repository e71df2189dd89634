import assert from "node:assert/strict";
import { QUARTO, smoke } from "../command.ts";
import { said } from "../pages.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const BODY = "## One\n\nWe fire to cone nine, $x^2$.\n\n. . .\n\nSlowly.\n\n## Two\n\nThen wait.\n";
const document = (format, checks, more = "") =>
  `---\ntitle: Kiln\n${more}\n_quarto: {tests: {${format}: {${checks}}}}\n---\n\n${BODY}`;
const DEFAULT = "ensureInBrowser: default";
const ignore = lacks("quarto", "chromium");

async function run(home, ...args) {
  const options = { cwd: home.dir, env: { QUARTO_PATH: QUARTO } };
  return (await smoke([...args, "-n=1", "--reporter=json"], options)).json().tests;
}

Deno.test(
  "Quarto's default website, book and dashboard are clean in a browser",
  { ignore },
  async () => {
    using home = scratch({
      "site/_quarto.yml": "project: {type: website}\nwebsite: {navbar: {left: [index.qmd]}}",
      "site/index.qmd": document(
        "html",
        "ensureInBrowser: {dark: true, elements: [[body.quarto-dark, '#quarto-search button']]}",
        "categories: [clay]\nformat: {html: {theme: {light: cosmo, dark: darkly}}}",
      ),
      "book/_quarto.yml": "project: {type: book}\nbook: {title: Kiln, chapters: [index.qmd]}",
      "book/index.qmd": document("html", DEFAULT),
      "board.qmd": document("dashboard", DEFAULT),
    });
    const results = await run(home, ".", "--strict");
    assert.deepEqual(
      results.map((each) => [each.status, ...said(each)]),
      Array(3).fill(["passed"]),
    );
    assert.match(results[0].unchecked.join(), /other hosts: cdn/);
  },
);

Deno.test("In a real deck, a changed word and a broken script are caught", { ignore }, async () => {
  using home = scratch({
    "talk.qmd": document("revealjs", `${DEFAULT}, ensureScreenshotMatches: true`),
  });
  const [first] = await run(home, "talk.qmd", "--update-snapshots");
  assert.deepEqual([first.status, first.snapshots.length], ["passed", 3]);
  home.write(
    "talk.qmd",
    `${home.read("talk.qmd").replace("Slowly", "Gently")}\n<script>kiln.fire()</script>\n`,
  );
  const [second] = await run(home, "talk.qmd", "--cold");
  assert.deepEqual(second.snapshots.map(({ state }) => state), ["matched", "differs", "matched"]);
  assert.match(said(second)[0], /^Uncaught ReferenceError: kiln is not defined, at talk.html:\d+$/);
});
