import assert from "node:assert/strict";
import { QUARTO_ENV, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { page } from "../stand_in.ts";
import { lacks, OLDER_QUARTOS, olderQuartoEnv } from "../tools.ts";

// Without a theme there is no Sass to compile, which is most of a first render.
const document = (options, body, regex) =>
  page(body, regex).replace("---\n", `---\ntheme: none\n${options}\n`);

const passing = document("tide: High\nfilters: [parent.lua]", "{{< meta tide >}} water", "High w");

const FILES = {
  "fails.qmd": document("tide: Low", "{{< meta tide >}} water", "High w"),
  "passes.qmd": passing,
  "passes-too.qmd": passing,
  // Quarto warns that JATS needs these links, at a level whose name differs between releases.
  "warns.qmd": document("link-citations: false", "Water", "Water").replace("html:", "jats:"),
  // Notes which process started Pandoc.
  "parent.lua": `function Pandoc()
  local parent = io.open("/proc/self/status"):read("a"):match("PPid:%s*(%d+)")
  io.open(os.getenv("PARENTS"), "a"):write(parent, "\\n"):close()
end`,
};

async function givesTrueVerdicts(env) {
  using tree = scratch(FILES);
  using notes = scratch();
  const run = await smoke([".", "-n=1", "--reporter=json"], {
    cwd: tree.dir,
    env: { ...env, PARENTS: notes.path("parents") },
  });
  const verdicts = run.json().tests.map(({ file, status, findings }) =>
    [file, status, ...findings.map(({ rule }) => rule)].join(" ")
  );
  assert.deepEqual(verdicts.sort(), [
    "fails.qmd failed ensureFileRegexMatches",
    "passes-too.qmd passed",
    "passes.qmd passed",
    "warns.qmd failed noErrorsOrWarnings",
  ], run.stdout);
  assert.match(run.stdout, /JATS formats require that/);
  assert.equal(run.stderr, "");
  assert.match(notes.read("parents"), /^(\d+)\n\1\n$/, "one warm worker renders both");
}

function test(name, tool, env) {
  Deno.test(`${name} gives a pass, a failure and a warning, on a warm worker`, {
    ignore: Deno.build.os !== "linux" || lacks(tool),
  }, () => givesTrueVerdicts(env()));
}

test("The Quarto on PATH", "quarto", () => QUARTO_ENV);
for (const version of OLDER_QUARTOS) {
  test(`Quarto ${version}`, `quarto-${version}`, () => olderQuartoEnv(version));
}
