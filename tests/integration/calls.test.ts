import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Language, Parser } from "web-tree-sitter";
import { ROOT, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { NO_SHELL, page, withStandIn } from "../stand_in.ts";

Deno.test("a wrong call or an empty selection exits 2, with a remedy and no stack trace", async () => {
  using home = scratch({
    "a.qmd": "",
    "notes.txt": "",
    "empty/_part.qmd": "",
    "s/_quarto.yml": "",
  });
  const calls = [
    [[], /nothing to run/],
    [["empty"], /nothing to run/],
    [["a.qmd", "b.qmd"], /Cannot find "b\.qmd"[^]*Did you mean "a\.qmd"/],
    [["a.qmd", "none/*.qmd"], /Cannot find/],
    [["lsit"], /Did you mean "list"/],
    [["notes.txt"], /not a \.qmd/],
    [["a.qmd", "--filter=zzz"], /matches none/],
    [["a.qmd", "--verbos"], /Did you mean --verbose/],
    [["a.qmd", "-n=0"], /whole number/],
    [["a.qmd", "--reporter=xml"], /reporters are/],
    [["a.qmd", "--reporter=json", "--reporter=junit"], /two reports/],
    [["a.qmd", "--renderer=quarto"], /Quarto was not found[^]*quarto\.org/],
    [["a.qmd", "--quarto=nowhere"], /Cannot find Quarto at/],
    [["a.qmd", "--at=soon"], /soon/],
    [["site"], /no _quarto\.yml/],
    [["site", "s"], /needs Quarto[^]*--no-render/],
  ];
  for (const [args, message] of calls) {
    const { code, stdout, stderr } = await smoke(args, { cwd: home.dir });
    assert.deepEqual([code, stdout], [2, ""], `${args}`);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /^\s+at /m);
  }
});

Deno.test("--version is the package's, and every command's help has examples", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  assert.equal((await smoke(["--version"])).stdout, `${version}\n`);
  for (const command of ["run", "list", "site", "schedule", "merge", "init", "doctor"]) {
    const { code, stdout } = await smoke([command, "--help"]);
    assert.equal(code, 0);
    assert.match(
      stdout,
      new RegExp(`^Usage: quarto-smoke ${command}[^]*Examples:\\n  quarto-smoke`),
    );
  }
});

Deno.test("the shell launcher works through a link from any folder", {
  ignore: Deno.build.os === "windows",
}, () => {
  using home = scratch({ "my docs/a.qmd": "" });
  Deno.symlinkSync(join(ROOT, "run-tests.sh"), home.path("launcher"));
  const { code, stdout } = new Deno.Command(home.path("launcher"), {
    args: ["list", "my docs"],
    cwd: home.dir,
    env: { QUARTO_TESTS_NO_CONFIG: "true" },
  }).outputSync();
  assert.equal(code, 0);
  assert.match(new TextDecoder().decode(stdout), /my docs\/a\.qmd \(html\)/);
});

Deno.test("the PowerShell launcher parses, and a broken copy does not", async () => {
  await Parser.init();
  const grammar = join(ROOT, "node_modules/tree-sitter-powershell/tree-sitter-powershell.wasm");
  const parser = new Parser().setLanguage(await Language.load(readFileSync(grammar)));
  const script = readFileSync(join(ROOT, "run-tests.ps1"), "utf8");
  assert.equal(parser.parse(script).rootNode.hasError, false);
  assert.equal(parser.parse(script.replace("}", "")).rootNode.hasError, true);
});

Deno.test("Quarto gets the caller's DENO_DIR, and not the launcher's", { ignore: NO_SHELL }, () => {
  using home = withStandIn({});
  for (const callers of ["", home.machine.path("deno")]) {
    home.write("a.qmd", page("ENV DENO_DIR", `DENO_DIR=${callers};`));
    const { code, stdout } = new Deno.Command(join(ROOT, "run-tests.sh"), {
      args: ["a.qmd"],
      cwd: home.dir,
      env: { ...home.env, DENO_DIR: callers, QUARTO_TESTS_NO_CONFIG: "true" },
    }).outputSync();
    assert.equal(code, 0, new TextDecoder().decode(stdout));
  }
});
