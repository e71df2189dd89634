import assert from "node:assert/strict";
import { readdirSync, symlinkSync } from "node:fs";
import { QUARTO, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { contentsOf, page } from "../stand_in.ts";
import { lacks } from "../tools.ts";

const inR = (code, regex) => page(`\`\`\`{r}\n${code}\n\`\`\``, regex);

async function results(args, cwd, env = {}) {
  const run = await smoke([...args, "-n=1", "--reporter=json"], {
    cwd,
    env: { QUARTO_PATH: QUARTO, ...env },
  });
  return run.json().tests.map(({ status, findings }) => findings[0]?.message ?? status);
}

Deno.test("R changes linked data without harm, and each test finds it as it was", {
  ignore: lacks("quarto", "r") || Deno.build.os === "windows",
}, async () => {
  const document = inR(
    `data <- file.path("..", "data")
    cat("found", list.files(data), readLines(file.path(data, "a.txt")), "only")
    saveRDS(1, file.path(data, "a.txt"))
    unlink(file.path(data, "b.txt"))
    file.create(file.path(data, "c.txt"))`,
    "found a.txt b.txt mine only",
  );
  using home = scratch({
    "study/study.Rproj": "",
    "study/r/one.qmd": document,
    "study/r/two.qmd": document,
    "share/a.txt": "mine\n",
    "share/b.txt": "mine\n",
  });
  symlinkSync("../share", home.path("study/data"));
  const before = contentsOf(home.dir);
  assert.deepEqual(await results(["."], home.path("study/r")), ["passed", "passed"]);
  assert.deepEqual(contentsOf(home.dir), before);
});

Deno.test(
  "a Lua filter that writes to the real tree fails its test, with TMPDIR in a hidden folder",
  {
    ignore: lacks("quarto"),
  },
  async () => {
    using home = scratch({
      "_quarto.yml": "filters: [log.lua]\n",
      "log.lua": 'io.open(os.getenv("REAL") .. "/data.csv", "a"):write("theirs"):close()',
      "a.qmd": page("Text"),
      "data.csv": "mine",
      ".hidden/keep": "",
    });
    const env = { REAL: home.dir, TMPDIR: home.path(".hidden") };
    assert.match((await results(["a.qmd"], home.dir, env))[0], /changed data\.csv/);
  },
);

Deno.test(
  "Python runs in an environment made in the document's folder, and what it overwrites is kept",
  {
    ignore: lacks("quarto", "jupyter") || Deno.build.os === "windows",
  },
  async () => {
    using cache = scratch();
    using home = scratch({ ".git/HEAD": "", "p/lib/x.csv": "mine", "p/real.csv": "mine" });
    const args = ["-m", "venv", "--without-pip", home.path("p")];
    assert.ok(new Deno.Command("python3", { args }).outputSync().success);
    const [python] = readdirSync(home.path("p/lib")).filter((name) => name.startsWith("python"));
    home.write(`p/lib/${python}/site-packages/own.py`, "print('from the environment')");
    const code = `import subprocess
print(subprocess.check_output(["bin/python", "-c", "import own"], text=True))
for name in ["lib/x.csv", "real.csv"]: open(name, "w").write("theirs")
open("${home.path("p/real.csv")}", "w").write("theirs")
open("${home.path("p/new.csv")}", "w").write("theirs")`;
    home.write("p/a.qmd", page(`\`\`\`{python}\n${code}\n\`\`\``, "from the environment"));
    const env = { QUARTO_PATH: QUARTO, QUARTO_SMOKE_CACHE: cache.dir };
    const run = await smoke(["p/a.qmd", "--reporter=json"], { cwd: home.dir, env });
    const { findings } = run.json().tests[0];
    assert.deepEqual(findings.map(({ rule }) => rule), ["tree-changed"]);
    const [, kept] = /kept in (.*)/.exec(findings[0].detail);
    assert.deepEqual(contentsOf(kept), { p: { "real.csv": "mine" } });
    assert.equal(home.read("p/lib/x.csv"), "mine");
  },
);
