import assert from "node:assert/strict";
import { estimateSeconds } from "../../../runner/plan/estimate.ts";
import { measureTimings } from "../../../runner/plan/measure.ts";
import { runPool } from "../../../runner/run/pool.ts";
import { result } from "../../results.ts";
import { planned, timingsOf } from "./planned.ts";

Deno.test("a timing is that of one Quarto, and a plan counts it for each", () => {
  const under = (quarto, seconds, status = "passed") =>
    result("a.qmd", { quarto, seconds, status });
  const results = [under("1", 1), under("1", 3), under("2", 6), under("3", 0, "skipped")];
  assert.equal(measureTimings(results).get("a.qmd").real, 5);
  const tests = ["a.qmd", "b.qmd"]
    .flatMap((file) => ["1", "2", "3"].map((label) => planned(file, { quarto: { label } })));
  assert.deepEqual([...estimateSeconds(tests, timingsOf({ "a.qmd": 5 })).values()], [15, 15]);
});

Deno.test("a worker keeps to one Quarto for as long as that has tests", async () => {
  const seen = { 1: "", 2: "" };
  const items = [..."aabbabcc"].map((group) => ({ group }));
  await runPool(items, 2, new AbortController().signal, async ({ group }, worker) => {
    await (seen[worker] += group);
  });
  assert.deepEqual(seen, { 1: "aaac", 2: "bbbc" });
});
