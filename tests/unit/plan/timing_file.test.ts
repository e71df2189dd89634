import assert from "node:assert/strict";
import { join } from "node:path";
import fc from "fast-check";
import { readText } from "../../../runner/base/text_file.ts";
import { formatTimings, parseTimings } from "../../../runner/plan/timing_file.ts";
import { STORED } from "../../results.ts";

const stored = readText(join(STORED, "timing.txt"));
const FIGURES = "        1.50 real 1.00 user 0.25 sys";
const TIMING = { real: 1.5, user: 1, sys: 0.25 };

Deno.test("A timing file of the first release opens, and is written back unchanged", () => {
  const { timings, damaged } = parseTimings(stored);
  assert.deepEqual(damaged, []);
  assert.deepEqual([...timings], [
    ["docs/smoke-all/callout.qmd", { real: 4.88, user: 4.26, sys: 0.87 }],
    ["docs/smoke-all/résumé [1].qmd", { real: 2.5, user: 2.1, sys: 0.3 }],
    ["tests/filter.test.ts", { real: 12.04, user: 9.75, sys: 1.12 }],
  ]);
  assert.equal(formatTimings(new Map([...timings].reverse())), stored);
});

Deno.test("Every usual spelling of an entry gives the same timing", () => {
  for (
    const text of [
      `./smoke/smoke-all.test.ts -- docs/a.qmd\n${FIGURES}`,
      `smoke/smoke-all.test.ts -- ./docs/a.qmd\n${FIGURES}`,
      `.\\smoke\\smoke-all.test.ts -- docs\\a.qmd\n${FIGURES}`,
      `docs/a.qmd  \n\n${FIGURES}\n\n`,
      `# measured on Linux\n./docs/a.qmd\nCommand exited with non-zero status 1\n${FIGURES}`,
      "docs/a.qmd\n\t1,50 real\t1 user\u00a0,25 sys",
    ]
  ) {
    assert.deepEqual(parseTimings(text), {
      timings: new Map([["docs/a.qmd", TIMING]]),
      damaged: [],
    });
  }
});

Deno.test("A later entry wins, unless its run failed", () => {
  const entry = (seconds, note = "") => `./a.test.ts\n${note}${seconds} real 0 user 0 sys\n`;
  const text = entry(1) + entry(2) + entry(3, "Command terminated by signal 9\n");
  assert.equal(parseTimings(text).timings.get("a.test.ts").real, 2);
});

Deno.test("A damaged line is numbered, and never shifts figures onto another name", () => {
  const lines = [
    "./a.test.ts",
    "./b.test.ts",
    "NaN real 1 user 1 sys",
    FIGURES,
    "./c.test.ts",
    "<<<<<<< HEAD",
    "./d.test.ts",
    FIGURES,
    "./e.test.ts",
    "1,234.50 real -1 user 1 sys",
    "./f.test.ts",
  ];
  const { timings, damaged } = parseTimings(lines.join("\n"));
  assert.deepEqual([...timings], [["d.test.ts", TIMING]]);
  assert.deepEqual(damaged.map(({ line }) => line), [1, 3, 4, 6, 10, 11]);
});

Deno.test("Whatever is written is read back", () => {
  const stem = fc.string({ unit: fc.constantFrom(..."aZé -'\"[]#,1"), minLength: 1 });
  const file = fc.tuple(stem, stem, fc.constantFrom(".qmd", ".ipynb", ".test.ts", "-site"))
    .map(([folder, name, end]) => `${folder.trim() || "a"}/${name}${end}`);
  const figure = fc.nat(9_999_999).map((ticks) => ticks / 100);
  const timing = fc.tuple(figure, figure, figure).map(([real, user, sys]) => ({ real, user, sys }));
  fc.assert(
    fc.property(fc.array(fc.tuple(file, timing)), (entries) => {
      const timings = new Map(entries);
      assert.deepEqual(parseTimings(formatTimings(timings)), { timings, damaged: [] });
    }),
    { seed: 1 },
  );
});

Deno.test("Any damage gives finite figures, and spares a whole entry that follows it", () => {
  const pieces = fc.constantFrom(
    ...stored.split(/(?<=\s)/),
    "1e999",
    "-1",
    "\n",
    "Command exited with",
  );
  const noise = fc.array(fc.oneof(pieces, fc.string({ unit: "binary" })), { maxLength: 40 });
  fc.assert(
    fc.property(noise, (parts) => {
      const text = `${parts.join("")}\n./last.test.ts\n${FIGURES}`;
      const { timings, damaged } = parseTimings(text);
      assert.deepEqual(timings.get("last.test.ts"), TIMING);
      assert.ok([...timings.values()].flatMap(Object.values).every((n) => n >= 0 && n < 1e6));
      assert.ok(damaged.every(({ line }) => line >= 1 && line <= text.split("\n").length - 2));
    }),
    { seed: 2, numRuns: 500 },
  );
});
