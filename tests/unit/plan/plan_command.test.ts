import assert from "node:assert/strict";
import { printPlan } from "../../../runner/cli/plan_command.ts";
import { recordingHost } from "../../results.ts";
import { planned, timingsOf } from "./planned.ts";

const TIMINGS = timingsOf({ "x.test.ts": 10, "docs/a.qmd": 4 });
const FILES = ["docs/a.qmd", "-b.qmd", "x.test.ts"];

function print(mode, files, buckets) {
  const host = recordingHost();
  printPlan(mode, files.map((file) => planned(file)), TIMINGS, buckets, host);
  return { ...host, json: JSON.parse(host.stdout) };
}

Deno.test("--dry-run prints quarto-cli's names and timings", () => {
  const timed = (name, real) => ({ name, timing: { real, user: 0, sys: 0 } });
  const document = "./smoke/smoke-all.test.ts -- ";
  assert.deepEqual(print("dry-run", FILES, 2).json, [
    [timed("./x.test.ts", 10)],
    [timed(`${document}-b.qmd`, 4), timed(`${document}docs/a.qmd`, 4)],
  ]);
});

Deno.test("--json-for-ci prints names that are safe as arguments, and no empty bucket", () => {
  const { json } = print("json-for-ci", FILES, 8);
  assert.deepEqual(json, [["./x.test.ts"], ["./-b.qmd"], ["docs/a.qmd"]]);
});

Deno.test("--matrix is one line of 1 to 256 jobs", () => {
  const many = Array.from({ length: 300 }, (_, n) => `${n}.qmd`);
  assert.equal(
    print("matrix", [], 4).stdout,
    '{"include":[{"shard":"1/1","index":1,"count":1}]}\n',
  );
  assert.deepEqual(print("matrix", FILES, 9).json.include.map((j) => j.shard), [
    "1/3",
    "2/3",
    "3/3",
  ]);
  const { json, stderr } = print("matrix", many, 300);
  assert.equal(json.include.length, 256);
  assert.match(stderr, /at most 256 jobs/);
});

Deno.test("Standard error has the prediction, the bound and when more buckets would not help", () => {
  assert.equal(
    print("dry-run", FILES, 2).stderr,
    "3 files in 2 buckets: predicted time 10.0 s, lower bound 10.0 s.\n" +
      "More than 2 buckets would not help: x.test.ts alone takes 10.0 s.\n" +
      "Estimated 1 untimed file; --update-timing records real times.\n",
  );
  assert.doesNotMatch(print("dry-run", FILES, 1).stderr, /would not help/);
});
