import assert from "node:assert/strict";
import { formatTimings, parseTimings } from "../../../runner/plan/timing_file.ts";
import { parseReport } from "../../../runner/report/read_report.ts";
import { examples, textOf } from "../../manual.ts";

Deno.test("The manual's JSON report and timing file are ones that the product reads", () => {
  const [json] = examples("docs/reports.md", "json");
  assert.deepEqual(parseReport(json, "the example", new Date()), JSON.parse(json));
  const [timings] = examples("docs/parallel.md", "text");
  assert.equal(formatTimings(parseTimings(timings).timings), timings);
});

Deno.test("The manual names every field of the JSON report", () => {
  const types = textOf("runner/model/report.ts") + textOf("runner/model/finding.ts");
  const fields = [...types.matchAll(/^ {2}(\w+)\??:/gm)].map(([, field]) => field);
  const manual = textOf("docs/reports.md");
  assert.ok(fields.includes("fingerprint"));
  assert.deepEqual(fields.filter((field) => !new RegExp(`[\`"]${field}[\`"]`).test(manual)), []);
});
