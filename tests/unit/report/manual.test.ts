import assert from "node:assert/strict";
import { join } from "node:path";
import { readText } from "../../../runner/base/text_file.ts";
import { formatTimings, parseTimings } from "../../../runner/plan/timing_file.ts";
import { parseReport } from "../../../runner/report/read_report.ts";
import { ROOT } from "../../command.ts";

const read = (file) => readText(join(ROOT, file));
const example = (file, language) => read(file).split("```" + language + "\n")[1].split("```")[0];

Deno.test("The manual's JSON report and timing file are ones that the product reads", () => {
  const json = example("docs/reports.md", "json");
  assert.deepEqual(parseReport(json, "the example", new Date()), JSON.parse(json));
  const timings = example("docs/parallel.md", "text");
  assert.equal(formatTimings(parseTimings(timings).timings), timings);
});

Deno.test("The manual names every field of the JSON report", () => {
  const types = read("runner/report/report.ts") + read("runner/base/finding.ts");
  const fields = [...types.matchAll(/^ {2}(\w+)\??:/gm)].map(([, field]) => field);
  const manual = read("docs/reports.md");
  assert.ok(fields.includes("fingerprint"));
  assert.deepEqual(fields.filter((field) => !new RegExp(`[\`"]${field}[\`"]`).test(manual)), []);
});
