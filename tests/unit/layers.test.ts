import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { toPosix } from "../../runner/base/paths.ts";
import { ROOT } from "../command.ts";

const ORDER = "cli mod.ts library setup discover plan run render verify report project model base"
  .split(
    " ",
  );

function upwardImports(file, text) {
  const rank = (path) => ORDER.indexOf(path.split("/")[0]);
  const code = text.replace(/\/\*[^]*?\*\//g, "");
  return [...code.matchAll(/(?:from |import\()"(\.[^"$]*)"/g)]
    .map(([, path]) => posix.join(posix.dirname(file), path))
    .filter((target) => rank(file) === -1 || rank(target) < rank(file))
    .map((target) => `${file} imports ${target}`);
}

Deno.test("imports flow one way", () => {
  const files = readdirSync(`${ROOT}runner`, { recursive: true }).map(toPosix)
    .filter((file) => file.endsWith(".ts"));
  assert.ok(files.includes("cli/main.ts"));
  const read = (file) => readFileSync(`${ROOT}runner/${file}`, "utf8");
  assert.deepEqual(files.flatMap((file) => upwardImports(file, read(file))), []);
});

Deno.test("an import against the flow is seen", () => {
  assert.deepEqual(upwardImports("verify/a.ts", 'await import("../run/job.ts")'), [
    "verify/a.ts imports run/job.ts",
  ]);
});
