import assert from "node:assert/strict";
import { QUARTO, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { contentsOf, page } from "../stand_in.ts";
import { lacks } from "../tools.ts";

const ODD_NAMES = ["a[1].qmd", "-dash.qmd", "it's (a) {b,c} é.qmd", "x+(y)@!.qmd"];
const onlyFor = (profile) =>
  `::: {.content-visible when-profile="${profile}"}\nSeen-${profile}\n:::`;

const FILES = {
  ...Object.fromEntries(ODD_NAMES.map((name) => [name, page("Odd", "Odd")])),
  "a1.qmd": "---\nfilters: [absent.lua]\n---\n",
  "refs.bib": "@book{k, author={Knuth, D.}, title={T}, year={1984}}",
  "site/_quarto.yml": "project: {type: website}\nformat: {html: {theme: none}}\n",
  "site/.gitignore": "mine\n",
  "site/_extensions/hi/_extension.yml": "title: Hi\ncontributes: {shortcodes: [hi.lua]}\n",
  "site/_extensions/hi/hi.lua": "return {hi = function() return 'Ahoy' end}",
  "site/_site/posts/one.html": "Seen-two",
  "site/posts/one.qmd": page(
    `{{< hi >}} [@k]\n\n${onlyFor("one")}`,
    "Ahoy[^]*Knuth[^]*Seen-one",
    "profile: one",
  )
    .replace("---\n", "---\nbibliography: ../../refs.bib\n"),
  "site/posts/two.qmd": page(onlyFor("two"), "Seen-two", "profile: two"),
  "site/posts/wrong.qmd": page(onlyFor("two"), "Seen-two"),
  "warns.qmd": page("See @fig-none and {{< nope >}}."),
};

for (const mode of [[], ["--cold"]]) {
  Deno.test(
    `real Quarto, ${mode.length ? "cold" : "warm"}, gives true verdicts and leaves the tree alone`,
    {
      ignore: lacks("quarto"),
    },
    async () => {
      using home = scratch(FILES);
      const before = contentsOf(home.dir);
      const { json, stderr } = await smoke(
        [...ODD_NAMES.map((name) => `./${name}`), "site", "warns.qmd", "--reporter=json", ...mode],
        { cwd: home.dir, env: { QUARTO_PATH: QUARTO } },
      );
      const { tests } = json();
      assert.equal(stderr, "");
      assert.equal(tests.length, 8);
      assert.deepEqual(tests.filter((test) => test.status !== "passed").map((test) => test.file), [
        "site/posts/wrong.qmd",
      ]);
      assert.equal(tests.find(({ file }) => file === "warns.qmd").findings.length, 2);
      assert.deepEqual(contentsOf(home.dir), before);
    },
  );
}
