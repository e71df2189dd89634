// For a longer search: TESTS_SEED=7 deno test -A --no-check tests/unit/project/mentions.test.ts
import assert from "node:assert/strict";
import { looseNamesIn, namesIn, pathsMentioned } from "../../../runner/project/mentions.ts";
import { randomOf } from "../../smoke/edited_sites.ts";

const SEED = Number(Deno.env.get("TESTS_SEED") ?? 1);
const ROUNDS = 2000;
const NOISE = [..."\"'`<>()[]{}=,|;*:#?%\\/.!\n\t é\0", "%00", "%zz", "{{<", "![", "a.b", "://"];

function randomPath({ pick, below, word }, separators) {
  const part = () =>
    word() + pick(["", "-2", "_é", ".v1", ...separators.map((each) => each + word())]);
  const folders = Array.from({ length: below(3) }, () => `${part()}/`).join("");
  return `${folders}${part()}.${pick(["png", "csv", "qmd", "R", "woff2"])}`;
}

const noise = ({ pick, below }) => Array.from({ length: below(30) }, () => pick(NOISE)).join("");

/** Ways to write a path, and the odd characters that a path can hold when it is written so. */
const SPELLINGS = [
  [(path) => `See ${path}, please.`, []],
  [(path) => `It is in **${path}**!`, []],
  [(path) => `It is in ${path}.`, []],
  [(path) => `[text](${path}#part)`, []],
  [(path) => `[id]: ${path} "Title"`, []],
  [(path) => `![A [b]](${path} "Title"){width=2}`, [" "]],
  [(path) => `![](<${path}>)`, [" ", " (1)"]],
  [(path) => `![](${encodeURI(path)})`, [" "]],
  [(path) => `<img src="${path}?v=1">`, [" ", ","]],
  [(path) => `<img srcset="x.png 1x,${path} 2x">`, []],
  [(path) => `a{background:url(${path})}`, []],
  [(path) => `read.csv('${path}')`, [" ", ",", "="]],
  [(path) => `csl: ${path.replaceAll("/", "\\").replace(/\\n/g, "/n")}`, []],
  [(path) => `\\includegraphics[width=1cm]{${path}}`, []],
  [(path) => JSON.stringify({ text: `say "${path}" now` }), []],
  [(path) => JSON.stringify({ text: `one\n${path}\ntwo` }), []],
  [(path) => `{{< video ${path} >}}`, []],
];

Deno.test(`a path is found however it is written, and whatever is around it (seed ${SEED})`, () => {
  const random = randomOf(SEED);
  for (let round = 0; round < ROUNDS; round++) {
    const [spell, separators] = random.pick(SPELLINGS);
    const path = randomPath(random, separators);
    const text = `${noise(random)}\n${spell(path)}\n${noise(random)}`;
    assert.ok(namesIn(text).has(path), `${path} is not found in ${JSON.stringify(text)}`);
    const inProject = pathsMentioned(text, "posts");
    assert.ok(inProject.includes(path) && inProject.includes(`posts/${path}`), text);
  }
});

Deno.test(`any text gives only names that a file system can be asked for (seed ${SEED})`, () => {
  const random = randomOf(SEED);
  for (let round = 0; round < ROUNDS; round++) {
    const text = noise(random) + randomPath(random, []) + noise(random);
    const loose = ["markdown", "yaml", "code"].flatMap((kind) => [...looseNamesIn(text, kind)]);
    for (const name of [...namesIn(text), ...loose]) {
      assert.match(name, /^[^\0]{1,300}$/, JSON.stringify(text));
    }
  }
});

Deno.test("the end of a longer name does not name another file", () => {
  assert.deepEqual([...namesIn("data/old-cores.csv")], ["data/old-cores.csv"]);
});
