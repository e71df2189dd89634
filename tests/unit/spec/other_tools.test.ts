import assert from "node:assert/strict";
import { bites } from "../verify/checked.ts";
import { frontMatter, testsOf } from "./read.ts";

const read = async (run, html = "{}") =>
  (await testsOf(frontMatter(`_quarto:\n  tests:\n    run: ${run}\n    html: ${html}`)))[0];

Deno.test("Quarto 2's run keys are honoured", async () => {
  const test = await read("{ requires: [knitr, jupyter, markdown], requires_js: false }");
  assert.deepEqual([test.requires, test.skip], [["r:rmarkdown", "jupyter"], undefined]);
  assert.match((await read("{ requires_js: true }")).skip, /requires_js/);
  assert.deepEqual((await read("{}", "{ dom-parity: true }")).notes, ["dom-parity is ignored"]);
});

Deno.test("of quarto-extension-test's options, the time-out holds and the rest are named", async () => {
  const test = await read("{ extension-test: { timeout: 9, name: a, check: sh a.sh } }");
  assert.deepEqual([test.timeoutSeconds, test.notes], [9, ["extension-test.name is ignored"]]);
  assert.deepEqual(test.findings.map(({ severity, message }) => [severity, message]), [
    ["warning", "`extension-test.check` is ignored"],
  ]);
  assert.equal((await read("{ extension-test: { timeout: soon } }")).findings[0].severity, "error");
});

Deno.test("folderExists and pathDoesNotExist look beside the output", async () => {
  const page = { "out/a.html": "" };
  const [withFolder, withFile] = [{ ...page, "out/libs/a.js": "" }, { ...page, "out/libs": "" }];
  await bites("folderExists: libs", withFolder, page, { message: /is not there/ });
  await bites("folderExists: [libs]", withFolder, withFile, { message: /found a file/ });
  await bites("pathDoesNotExist: libs", page, withFolder, { message: /found a folder/ });
  await bites("pathDoNotExists: libs", page, withFile, {});
});
