import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { toPosix } from "../../runner/base/paths.ts";
import { ROOT } from "../command.ts";

/** The rows of docs/architecture.md. `mod.ts` is the front of `library/`. */
const ROWS = [
  ["cli", "library"],
  ["setup", "guard"],
  ["discover", "plan"],
  ["run"],
  ["render", "verify", "report"],
  ["project"],
  ["model", "document"],
  ["base"],
];

/** What each file imports from the others, types and lazy imports included. */
function importsOf(sources) {
  return new Map(
    Object.entries(sources).map(([file, text]) => [
      file,
      [...text.replace(/^\s*\/\*[^]*?\*\//gm, "").matchAll(/(?:from |import\(?\s*)"(\.[^"$]*)"/g)]
        .map(([, path]) => posix.join(posix.dirname(file), path))
        .filter((target) => !target.startsWith("../")),
    ]),
  );
}

function againstTheFlow(imports) {
  const folderOf = (path) => path === "mod.ts" ? "library" : path.split("/")[0];
  const rowOf = (path) => ROWS.findIndex((row) => row.includes(folderOf(path)));
  const isAllowed = (file, target) =>
    rowOf(file) !== -1 && (folderOf(file) === folderOf(target) || rowOf(file) < rowOf(target));
  return [...imports].flatMap(([file, targets]) =>
    targets.filter((target) => !isAllowed(file, target)).map((target) => `${file} > ${target}`)
  );
}

function circles(imports) {
  const [found, done] = [[], new Set()];
  function visit(file, trail) {
    if (trail.includes(file)) found.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    if (trail.includes(file) || done.has(file)) return;
    for (const target of imports.get(file) ?? []) visit(target, [...trail, file]);
    done.add(file);
  }
  for (const file of imports.keys()) visit(file, []);
  return found;
}

function runnersImports() {
  const files = readdirSync(`${ROOT}runner`, { recursive: true }).map(toPosix)
    .filter((file) => file.endsWith(".ts"));
  const read = (file) => [file, readFileSync(`${ROOT}runner/${file}`, "utf8")];
  const imports = importsOf(Object.fromEntries(files.map(read)));
  assert.ok(imports.get("run/run_tests.ts").includes("run/pipeline.ts"));
  return imports;
}

Deno.test("a folder imports only from the rows below it", () => {
  assert.deepEqual(againstTheFlow(runnersImports()), []);
});

Deno.test("no files import each other in a circle", () => {
  assert.deepEqual(circles(runnersImports()), []);
});

const isTable = (file) => file.startsWith("verify/site/rules/");

/** The imports of a rule's file by anything but a table. The tables say which files are rules. */
function importsOfRules(imports) {
  const rules = new Set([...imports].flatMap(([file, targets]) => isTable(file) ? targets : []));
  const isRule = (file) => rules.has(file) && !isTable(file) && !/\/rules?\.ts$/.test(file);
  return [...imports].filter(([file]) => !isTable(file))
    .flatMap(([file, targets]) => targets.filter(isRule).map((target) => `${file} > ${target}`));
}

Deno.test("only the table of rules imports the file of a site rule", () => {
  const imports = runnersImports();
  assert.deepEqual(importsOfRules(imports), []);
  imports.set("verify/site/published.ts", ["verify/site/orphans.ts"]);
  assert.deepEqual(importsOfRules(imports), ["verify/site/published.ts > verify/site/orphans.ts"]);
});

Deno.test("the files of a schedule's rules do not import one another", () => {
  const imports = runnersImports();
  const rules = [...imports.keys()]
    .filter((file) =>
      /^project\/schedule\/(\w+_faults|overlaps|slips|date_doubts)\.ts$/.test(file)
    );
  assert.ok(rules.length >= 7);
  assert.deepEqual(
    rules.flatMap((file) => imports.get(file)).filter((file) => rules.includes(file)),
    [],
  );
});

Deno.test("an import upwards, within a row or from an unknown folder is seen", () => {
  const imports = importsOf({
    "verify/a.ts": 'await import("../run/b.ts"); import type { C } from "../render/c.ts";',
    "other/d.ts": 'import "../base/e.ts";',
    "run/b.ts": 'import { c } from "../render/c.ts";',
  });
  assert.deepEqual(againstTheFlow(imports), [
    "verify/a.ts > run/b.ts",
    "verify/a.ts > render/c.ts",
    "other/d.ts > base/e.ts",
  ]);
});

Deno.test("a circle through a type is seen", () => {
  const imports = importsOf({
    "run/a.ts": 'import { b } from "./b.ts";',
    "run/b.ts": 'import type { A } from "./a.ts";',
  });
  assert.deepEqual(circles(imports), ["run/a.ts > run/b.ts > run/a.ts"]);
});
