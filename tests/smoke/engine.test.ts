// Real Quarto judges our answers to "which engine runs this?" and "what does it include?".
import assert from "node:assert/strict";
import { basename } from "node:path";
import fc from "fast-check";
import { codeOf } from "../../runner/document/engine.ts";
import { readWithIncludes } from "../../runner/document/includes.ts";
import { QUARTO } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks, olderQuartoEnv } from "../tools.ts";

const seed = Number(Deno.env.get("TESTS_SEED") ?? 1);
const numRuns = Number(Deno.env.get("TESTS_DOCUMENTS") ?? 40);

const cell = (header, fence = "```") => `${fence}${header}\n1\n${fence}`;
const HEADERS = [
  "{r}",
  "{R}",
  " {r a, echo=FALSE}",
  "{python}",
  "{python .a}",
  "{bash}",
  "{ojs}",
  "{mermaid}",
  "{dot}",
  "{{r}}",
  "{.r}",
  "{=html}",
  "r",
];
const PARTS = [
  ...HEADERS.map((header) => cell(header)),
  cell("{r}", "~~~"),
  "`r 1` `{python} 1`",
  `<!--\n${cell("{r}")}\n-->`,
  `\`\`\`\`md\n${cell("{python}")}\n\`\`\`\``,
  "> ```{r}\n> 1\n> ```",
  "- a\n\n    ```{r}\n    1\n    ```",
  "Text\n\n---\nengine: knitr\n---",
  "{{< include _outer.txt >}}",
  "```\n{{< include /_parts/cell.md >}}\n```",
  "See {{< include _parts/cell.md >}}",
  "{{{< include _parts/cell.md >}}}",
];
const SETTINGS = [
  "engine: knitr",
  "engine: jupyter",
  "engine: markdown",
  "knitr: {opts_chunk: {}}",
];
const generated = fc.tuple(
  fc.oneof(fc.constant("title: A"), fc.constantFrom(...SETTINGS)),
  fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 3 }),
  fc.constantFrom("\n", "\r\n"),
).map(([matter, parts, end]) =>
  `---\n${matter}\n---\n\n${parts.join("\n\n")}\n`.replaceAll("\n", end)
);

const DOCUMENTS = {
  ...Object.fromEntries(
    [...PARTS, ...fc.sample(generated, { seed, numRuns })].map((
      text,
      n,
    ) => [`d${n}.qmd`, `${text}\n`]),
  ),
  "plain.md": "---\nengine: knitr\n---\n",
  "empty.Rmd": "Text\n",
  "spun.R": "#' ---\n#' title: A\n#' ---\n1\n",
  "percent.py": "# %% [markdown]\n# A\n\n# %%\n1\n",
};

const SHARED = {
  "_quarto.yml": "project: {type: default}",
  "_outer.txt": "{{< include _parts/cell.md >}}\n",
  "_parts/cell.md": cell("{r}"),
};

/** One call tells of a whole project, but names only the engines of all its files together. */
function inspect(documents, env) {
  using tree = scratch({ ...SHARED, ...Object.fromEntries(documents) });
  const command = new Deno.Command(env.QUARTO_PATH, { args: ["inspect"], cwd: tree.dir, env });
  const { success, stdout, stderr } = command.outputSync();
  assert.ok(success, new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}

function ourAnswer([name, text]) {
  using tree = scratch({ ...SHARED, [name]: text });
  const full = readWithIncludes(tree.path(name), tree.dir);
  return { engine: codeOf(full).engine ?? "markdown", includes: full.includes.length };
}

function assertSameAsQuarto(env) {
  const groups = Map.groupBy(Object.entries(DOCUMENTS), (each) => ourAnswer(each).engine);
  assert.deepEqual([...groups.keys()].sort(), ["jupyter", "knitr", "markdown"]);
  for (const [engine, documents] of groups) {
    const { engines, files, fileInformation } = inspect(documents, env);
    assert.deepEqual([engines, files.input.length], [[engine], documents.length]);
    const told = new Map(
      Object.entries(fileInformation).map(([path, each]) => [basename(path), each]),
    );
    for (const [name, text] of documents.filter(([name]) => name.endsWith(".qmd"))) {
      const targets = told.get(name).includeMap.map(({ target }) => basename(target));
      assert.equal(ourAnswer([name, text]).includes, new Set(targets).size, text);
    }
  }
}

const options = { ignore: lacks("quarto", "quarto-1.8") };
const versions = () => [olderQuartoEnv("1.8"), { QUARTO_PATH: QUARTO }];

Deno.test("a generated document has the engine and the includes that Quarto finds", options, () => {
  for (const env of versions()) assertSameAsQuarto(env);
});

Deno.test("a cell that Quarto's versions differ on counts as code", options, () => {
  const documents = [
    ["braces.qmd", cell('{r, fig.cap="$m^{2}$"}')],
    ["dotted.qmd", cell("{python.a}")],
    ["julia.qmd", cell("{julia}")],
  ];
  assert.deepEqual(documents.map((each) => ourAnswer(each).engine), [
    "knitr",
    "jupyter",
    "jupyter",
  ]);
  const found = versions().map((env) => inspect(documents, env).engines.sort());
  assert.deepEqual(found, [["jupyter", "knitr", "markdown"], ["julia", "jupyter", "markdown"]]);
});

Deno.test("a render takes a nested include from the folder that we take it from", options, () => {
  using tree = scratch({
    "a.qmd": "{{< include parts/_b.txt >}}\n\n{{<include _unseen.qmd>}}\n",
    "parts/_b.txt": "{{< include _c.qmd >}}\n",
    "parts/_c.qmd": "BesideThePart\n",
    "_c.qmd": "BesideTheDocument\n",
    "_unseen.qmd": "BesideNothing\n",
  });
  new Deno.Command(QUARTO, { args: ["render", "a.qmd", "--to=gfm"], cwd: tree.dir }).outputSync();
  const ours = readWithIncludes(tree.path("a.qmd")).markdown.text;
  for (const text of [tree.read("a.md"), ours]) {
    assert.deepEqual(text.match(/Beside\w+/g), ["BesideTheDocument"]);
  }
});
