import assert from "node:assert/strict";
import { currentMachine, currentVariables } from "../../../runner/base/host.ts";
import { scoopTarget } from "../../../runner/render/quarto/scoop.ts";
import { findOnPath } from "../../../runner/render/tools.ts";
import { withSelfOnPath } from "../../../runner/run/self_on_path.ts";
import { ROOT } from "../../command.ts";
import { scratch } from "../../scratch.ts";

Deno.test("on Windows a variable is found whatever the case of its name", () => {
  Deno.env.set("Tests_Mixed_Case", "1");
  try {
    assert.equal(currentVariables("windows").TESTS_MIXED_CASE, "1");
    assert.equal(currentVariables("linux").TESTS_MIXED_CASE, undefined);
  } finally {
    Deno.env.delete("Tests_Mixed_Case");
  }
});

Deno.test("the script that puts us on PATH starts us", () => {
  using workspace = scratch();
  const host = withSelfOnPath(currentMachine(), workspace.dir);
  const program = findOnPath("quarto-smoke", host);
  const { stdout } = new Deno.Command(program, { args: ["--version"], env: host.env }).outputSync();
  assert.match(new TextDecoder().decode(stdout), /\d+\.\d+\.\d+/);
});

Deno.test("its Windows form holds no path, since cmd.exe would garble an accent", () => {
  using workspace = scratch();
  const { env } = withSelfOnPath({ env: {}, os: "windows" }, workspace.dir);
  assert.doesNotMatch(workspace.read("bin/quarto-smoke.cmd"), /[\\/]/);
  assert.ok(env.QUARTO_SMOKE_SELF.includes(ROOT));
});

Deno.test("a shim of Scoop's leads to its target, unless it adds something", () => {
  using home = scratch({ "apps/my quarto/quarto.exe": "", "shims/quarto.exe": "" });
  const target = home.path("apps/my quarto/quarto.exe");
  const targetOf = (program, file, text) => {
    home.write(`shims/${file}`, text);
    return scoopTarget(home.path("shims", program));
  };
  assert.equal(scoopTarget(home.path("shims/quarto.exe")), undefined);
  const shim = `path = "${target}"\r\n`;
  assert.equal(targetOf("quarto.exe", "quarto.shim", `\ufeff${shim}`), target);
  assert.equal(targetOf("quarto.exe", "quarto.shim", `${shim}args = --quiet\r\n`), undefined);
  const script = `@rem ${target}\r\n@"${target}"  %*\r\n`;
  assert.equal(targetOf("quarto.cmd", "quarto.cmd", script), target);
  assert.equal(targetOf("quarto.cmd", "quarto.cmd", `@set A=1\r\n${script}`), undefined);
});
