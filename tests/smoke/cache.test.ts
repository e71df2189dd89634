// The cache on filters that compute the names of the files that they read.
import assert from "node:assert/strict";
import { QUARTO, smoke } from "../command.ts";
import { recordsReads, scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const page = (filter, name, regex) =>
  `---\ntitle: T\ntheme: none\nfilters: [${filter}]\nname: ${name}\n_quarto:\n  tests:\n    html:\n` +
  `      ensureFileRegexMatches: [[${regex}]]\n---\n\nText.\n`;
const filter = (code) =>
  `function Pandoc(doc)\n  local name = pandoc.utils.stringify(doc.meta.name)\n  ${code}\n` +
  "  doc.blocks:insert(pandoc.Para(text))\n  return doc\nend\n";

Deno.test("a document is cached until the file whose name it computes changes or appears", {
  ignore: lacks("quarto") || !recordsReads(),
}, async () => {
  using home = scratch({
    "absent.qmd": page("read.lua", "south", "Unknown"),
    "clock.qmd": page("load.lua", "year", "Year"),
    "present.qmd": page("read.lua", "north", "Open"),
    "read.lua": filter(
      'local file = io.open("hours/" .. name .. ".txt")\n' +
        '  local text = file and file:read("a") or "Unknown"',
    ),
    "load.lua": filter('local text = dofile("modules/" .. name .. ".lua")'),
    "modules/year.lua": 'return os.date("Year %Y")',
    "hours/north.txt": "Open",
    "hours/east.txt": "Open",
  });
  const results = async (...paths) => {
    const options = { cwd: home.dir, env: { QUARTO_PATH: QUARTO } };
    const run = await smoke([...paths, "--cache", "-n=1", "--reporter=json"], options);
    return run.json().tests.map(({ status, cached }) => cached ? "cached" : status);
  };
  assert.deepEqual(await results("."), ["passed", "passed", "passed"]);
  home.write("hours/east.txt", "Closed");
  assert.deepEqual(await results("."), ["cached", "passed", "cached"]);
  home.write("hours/north.txt", "Closed");
  assert.deepEqual(await results("absent.qmd", "present.qmd"), ["cached", "failed"]);
  home.write("hours/south.txt", "Closed");
  assert.deepEqual(await results("absent.qmd"), ["failed"]);
});
