// How much of a run is spent outside Pandoc, and what warm workers gain on documents with code.
//   ./run-tests.sh --deno run -A tests/bench/documents.ts r|python [DOCUMENTS, 24]
//   ./run-tests.sh --deno run -A tests/bench/documents.ts pandoc FOLDER DOCUMENT...
// Each is run twice: with an empty cache of themes, and again with what that run kept.
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path";
import { QUARTO, ROOT } from "../command.ts";
import { scratch } from "../scratch.ts";
import { timed } from "./measure.ts";

const LAUNCHER = join(ROOT, "run-tests.sh");
const PASSES = ["no themes kept", "themes kept"];
const s = (seconds) => `${seconds.toFixed(1)} s`;

const run = (program, args, cwd, env) =>
  timed(new Deno.Command(program, { args, cwd, env, stdout: "piped", stderr: "piped" }));

const CELLS = {
  r: (number) => `x <- (1:20) * ${number}\nplot(x)\nsum(x)`,
  python: (number) => `x = [n * ${number} for n in range(21)]\nsum(x)`,
};

async function withCode(language, count = 24) {
  const page = (number) =>
    `---\ntitle: Page ${number}\n_quarto:\n  tests:\n    html:\n      ensureFileRegexMatches:\n` +
    `        - ["${210 * number}"]\n---\n\n\`\`\`{${language}}\n${
      CELLS[language](number)
    }\n\`\`\`\n`;
  const names = Array.from({ length: count }, (_, number) => `p${number + 1}.qmd`);
  const folder = (name) => names.map((each, at) => [`${name}/${each}`, page(at + 1)]);
  using home = scratch(Object.fromEntries([...folder("bare"), ...folder("ours")]));
  async function seconds(program, args, name) {
    const env = { QUARTO_SMOKE_CACHE: home.path("cache") };
    const result = await run(program, args, home.path(name), env);
    if (!result.success) throw new Error(result.printed);
    return result.seconds;
  }
  const bare = (name) => seconds(QUARTO, ["render", name, "--to", "html"], "bare");
  await bare(names[0]);
  let serial = 0;
  for (const name of names) serial += await bare(name);
  for (const pass of PASSES) {
    const ours = await seconds(LAUNCHER, ["."], "ours");
    const ratio = (ours / serial).toFixed(2);
    console.log(
      `${count} ${language} documents, ${pass}: ${s(ours)} against a serial ${
        s(serial)
      }, ratio ${ratio}`,
    );
  }
}

/** Notes which process called it, and the processor time that Pandoc took. */
const TIMED_PANDOC = `#!/bin/bash
TIMEFORMAT="$PPID %U %S"
{ time "$REAL_PANDOC" "$@" 2>&3; } 3>&2 2>>"$PANDOC_TIMES"
`;

async function againstPandoc(folder, ...documents) {
  using home = scratch({ pandoc: TIMED_PANDOC });
  Deno.chmodSync(home.path("pandoc"), 0o755);
  const env = {
    REAL_PANDOC: Deno.env.get("QUARTO_PANDOC") ??
      join(dirname(Deno.realPathSync(QUARTO)), "tools", Deno.build.arch, "pandoc"),
    QUARTO_PANDOC: home.path("pandoc"),
    PANDOC_TIMES: home.path("times"),
    QUARTO_SMOKE_CACHE: home.path("cache"),
    LC_NUMERIC: "C",
  };
  for (const pass of PASSES) {
    home.write("times", "");
    const args = [...documents, `--reporter=json:${home.path("report.json")}`];
    const { seconds } = await run(LAUNCHER, args, folder, env);
    const { tests } = JSON.parse(home.read("report.json"));
    const calls = home.read("times").trim().split("\n").map((line) => line.split(" ").map(Number));
    const share = calls.reduce((sum, [, user, sys]) => sum + user + sys, 0) /
      availableParallelism();
    const failed = tests.filter(({ status }) => status === "failed").map(({ name }) => name);
    console.log(
      `${tests.length} tests, ${pass}: ${s(seconds)} against ${
        s(share)
      } of Pandoc for each core, ` +
        `ratio ${(seconds / share).toFixed(2)}, ${
          new Set(calls.map(([pid]) => pid)).size
        } Quarto processes`,
    );
    if (failed.length > 0) console.log(`  failed: ${failed.join(", ")}`);
  }
}

const [what, ...rest] = Deno.args;
if (!QUARTO) console.log("Skipped, as Quarto was not found");
else if (what === "pandoc" && rest.length > 1) await againstPandoc(...rest);
else if (Object.hasOwn(CELLS, what)) await withCode(what, ...rest.map(Number));
else console.log("Usage: documents.ts r|python [DOCUMENTS] | pandoc FOLDER DOCUMENT...");
