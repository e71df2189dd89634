import assert from "node:assert/strict";
import fc from "fast-check";
import { UserError } from "../../../runner/base/errors.ts";
import { planBuckets } from "../../../runner/plan/buckets.ts";
import { estimateSeconds } from "../../../runner/plan/estimate.ts";
import { parseShard, selectShard } from "../../../runner/plan/shard.ts";
import { planned, timingsOf } from "./planned.ts";

const files = fc.uniqueArray(
  fc.record({
    file: fc.stringMatching(/^[ab]\/[a-cA-Cé_]{1,3}\.(qmd|test\.ts)$/),
    seconds: fc.option(fc.nat(50).map((n) => n / 4), { nil: undefined }),
    formats: fc.integer({ min: 1, max: 3 }),
    project: fc.option(fc.constantFrom("p", "q"), { nil: undefined, freq: 2 }),
  }),
  { selector: ({ file }) => file, maxLength: 40, size: "max" },
);
const counts = fc.integer({ min: 1, max: 12 });

function suiteOf(specs, root = "/home") {
  const tests = specs.flatMap(({ file, formats, project }) =>
    Array.from({ length: formats }, (_, format) =>
      planned(file, {
        name: `${file} (${format})`,
        ...project && { renderProject: true, projectDir: `${root}/${project}` },
      }))
  );
  const timed = specs.filter(({ seconds }) => seconds !== undefined);
  return { tests, timings: timingsOf(Object.fromEntries(timed.map((s) => [s.file, s.seconds]))) };
}

function planOf(seconds, count) {
  return planBuckets(Object.keys(seconds).map((file) => planned(file)), timingsOf(seconds), count);
}

Deno.test("Each test is in exactly one shard, and a project's documents are in the same one", () => {
  fc.assert(
    fc.property(files, counts, (specs, count) => {
      const { tests, timings } = suiteOf(specs);
      const shards = Array.from(
        { length: count },
        (_, at) => selectShard(tests, timings, { index: at + 1, count }),
      );
      const names = (some) => some.map(({ name }) => name).sort();
      assert.deepEqual(names(shards.flatMap((shard) => shard.tests)), names(tests));
      assert.equal(new Set(shards.map(({ shard }) => shard.fingerprint)).size, 1);
      const holds = (shard) =>
        shard.tests.some((t) => t.kind === "document" && t.projectDir === "/home/p");
      assert.ok(shards.filter(holds).length <= 1);
    }),
    { seed: 3 },
  );
});

Deno.test("The plan depends on neither input order, the machine's paths, nor what it skips", () => {
  const withShuffle = files.chain((specs) =>
    fc.tuple(fc.constant(specs), fc.shuffledSubarray(specs, { minLength: specs.length }))
  );
  fc.assert(
    fc.property(withShuffle, counts, ([specs, shuffled], count) => {
      const [here, there] = [suiteOf(specs), suiteOf(shuffled, "D:\\a")];
      const skipping = there.tests.map((test, at) => at % 2 ? { ...test, skip: "os" } : test);
      assert.deepEqual(
        selectShard(skipping, there.timings, { index: 1, count }).shard,
        selectShard(here.tests, here.timings, { index: 1, count }).shard,
      );
    }),
    { seed: 4 },
  );
});

Deno.test("An accent that macOS decomposes changes neither the timing nor the fingerprint", () => {
  const timings = timingsOf({ "é.qmd": 9, "f.qmd": 1, "g.qmd": 1 });
  const [composed, decomposed] = ["NFC", "NFD"].map((form) => {
    const tests = ["é.qmd".normalize(form), "f.qmd", "g.qmd"].map((file) => planned(file));
    return selectShard(tests, timings, { index: 2, count: 2 }).shard;
  });
  assert.deepEqual(decomposed.files, ["f.qmd", "g.qmd"]);
  assert.equal(decomposed.fingerprint, composed.fingerprint);
});

Deno.test("The fingerprint changes with the tests, the split and the number of shards", () => {
  const tests = ["a.qmd", "b.qmd", "c.qmd"].map((file) => planned(file));
  const print = (some, seconds, count) =>
    selectShard(some, timingsOf(seconds), { index: 1, count }).shard.fingerprint;
  const prints = [
    print(tests, {}, 2),
    print(tests.slice(1), {}, 2),
    print([planned("a.qmd", { name: "a.qmd (pdf)" }), ...tests.slice(1)], {}, 2),
    print(tests, { "a.qmd": 1, "b.qmd": 1, "c.qmd": 9 }, 2),
    print(tests, {}, 4),
    print(tests, {}, 5),
  ];
  assert.equal(new Set(prints).size, prints.length);
});

Deno.test("Swaps level what longest-first leaves uneven", () => {
  const plan = planOf({ "a.qmd": 3, "b.qmd": 3, "c.qmd": 2, "d.qmd": 2, "e.qmd": 2 }, 2);
  assert.deepEqual(plan.buckets.map(({ seconds }) => seconds), [6, 6]);
});

Deno.test("A large suite comes within a thousandth of the bound for 2 to 40 buckets", () => {
  const ticks = fc.sample(fc.noBias(fc.nat(1000)), { seed: 5, numRuns: 1000 });
  const seconds = ticks.map((n) => Math.round(90 * 1.0035 ** n) / 100);
  const total = seconds.reduce((a, b) => a + b);
  const byFile = Object.fromEntries(seconds.map((each, at) => [`${at}.qmd`, each]));
  for (let count = 2; count <= 40; count++) {
    const loads = planOf(byFile, count).buckets
      .map((bucket) => bucket.files.reduce((sum, file) => sum + byFile[file], 0));
    assert.ok(Math.max(...loads) <= 1.001 * total / count, `with ${count} buckets`);
  }
});

Deno.test("Files timed at zero are spread, and no bucket is empty", () => {
  const { buckets } = planOf({ "a.qmd": 0, "b.qmd": 0, "c.qmd": 0 }, 1e9);
  assert.deepEqual(buckets.map((bucket) => bucket.files), [["a.qmd"], ["b.qmd"], ["c.qmd"]]);
});

Deno.test("An untimed file gets, for each format, the median of the nearest files of its kind", () => {
  const timings = timingsOf({
    "d/pdf/a.qmd": 10,
    "d/pdf/b.qmd": 12,
    "d/pdf/c.qmd": 900,
    "d/pdf/slow.test.ts": 70,
    "d/html/a.qmd": 1,
    "d/html/b.qmd": 2,
  });
  const tests = ["d/pdf/x/new.qmd", "d/html/two.qmd", "d/html/two.qmd", "new.qmd", "e/new.test.ts"];
  assert.deepEqual(Object.fromEntries(estimateSeconds(tests.map((f) => planned(f)), timings)), {
    "d/pdf/x/new.qmd": 12,
    "d/html/two.qmd": 3,
    "new.qmd": 10,
    "e/new.test.ts": 70,
  });
});

Deno.test("A shard is I/N, counted from 1", () => {
  assert.deepEqual(parseShard("2/4"), { index: 2, count: 4 });
  for (const text of ["", "2", "0/4", "5/4", "1/0", "-1/4", "1.5/4", "1/4/5", "/", "1/99999999"]) {
    assert.throws(() => parseShard(text), UserError, text);
  }
});
