import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { loadTimings, recordTimings } from "../../../runner/cli/timing_store.ts";
import { recordingHost, report, result } from "../../results.ts";
import { scratch } from "../../scratch.ts";

const entry = (file, real) => `./${file}\n        ${real} real 0.00 user 0.00 sys\n`;
const reals = (timings) => Object.fromEntries([...timings].map(([file, t]) => [file, t.real]));

Deno.test("A missing timing file is no timings and no warning", () => {
  using dir = scratch();
  const host = recordingHost(dir.dir);
  assert.equal(loadTimings("timing.txt", host).size, 0);
  assert.equal(host.stderr, "");
});

Deno.test("A timing file reads the same however it was saved", () => {
  const text = entry("é.test.ts", "1.50").replaceAll("\n", "\r\n");
  const saved = [[`\ufeff${text}`, "utf8"], [`\ufeff${text}`, "utf16le"], [text, "latin1"]];
  for (const [content, encoding] of saved) {
    using dir = scratch({ "timing.txt": Buffer.from(content, encoding) });
    const host = recordingHost(dir.dir);
    assert.deepEqual(reals(loadTimings("timing.txt", host)), { "é.test.ts": 1.5 });
    assert.equal(host.stderr.includes("read as Windows-1252"), encoding === "latin1");
  }
});

Deno.test("Damaged lines warn with their numbers on standard error, ten at the most", () => {
  using dir = scratch({ "timing.txt": entry("a.test.ts", "1.00") + "oops\n".repeat(25) });
  const host = recordingHost(dir.dir);
  assert.deepEqual(reals(loadTimings("timing.txt", host)), { "a.test.ts": 1 });
  assert.match(host.stderr, /^warning: timing\.txt:3: [^]*:12: .*\n.*15 more lines are damaged\n$/);
  assert.equal(host.stdout, "");
});

Deno.test("Recording sums formats, keeps other entries and drops files that are gone", () => {
  const before = entry("z.test.ts", "7.00") + entry("gone.test.ts", "1.00");
  using dir = scratch({ "timing.txt": before, "z.test.ts": "", "a.qmd": "" });
  const format = result("a.qmd", { seconds: 1.25, cpu: { user: 1, sys: 0.1 } });
  recordTimings("timing.txt", report([format, format]), recordingHost(dir.dir));
  assert.equal(
    dir.read("timing.txt"),
    "./smoke/smoke-all.test.ts -- a.qmd\n        2.50 real 2.00 user 0.20 sys\n" +
      entry("z.test.ts", "7.00"),
  );
});

Deno.test("A failed, flaky, skipped, cached or partial run leaves the old figure", () => {
  const statuses = ["failed", "flaky", "skipped", "listed"].map((status) => ({ status }));
  for (const untypical of [...statuses, { cached: true }, { partial: true }]) {
    using dir = scratch({ "timing.txt": entry("a.qmd", "9.00"), "a.qmd": "" });
    const host = recordingHost(dir.dir);
    recordTimings("timing.txt", report([result("a.qmd"), result("a.qmd", untypical)]), host);
    assert.deepEqual(reals(loadTimings("timing.txt", host)), { "a.qmd": 9 });
  }
});

Deno.test("Recording never overwrites a file that holds something else", () => {
  using dir = scratch({ "notes.txt": "My only copy\n" });
  assert.throws(
    () => recordTimings("notes.txt", report([result("a.qmd")]), recordingHost(dir.dir)),
    /it is not a timing file/,
  );
  assert.equal(dir.read("notes.txt"), "My only copy\n");
});
