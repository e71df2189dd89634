// Times `quarto-smoke schedule` from start to exit on schedules of 1,000 and 10,000 docs.
// Run: deno run -A tests/bench/schedule.ts
import assert from "node:assert/strict";
import { smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { median } from "./measure.ts";

const RUNS = 5;

/** Five docs a day, each a page that exists, and one of the five a window. */
function course(size) {
  const site = scratch({
    "_quarto.yml": "metadata-files: [scheduled-docs_files/draft-list.yml]\n",
  });
  const lines = ["scheduled-docs:", "  timezone: America/Denver", "  max-open: 1", "  schedule:"];
  for (let index = 0; index < size; index++) {
    const day = new Temporal.PlainDate(2024, 1, 1).add({ days: Math.floor(index / 5) });
    const href = `unit-${Math.floor(index / 100)}/page-${index}.qmd`;
    site.write(href, "");
    if (index % 5 === 0) lines.push(`    - date: "${day}"`, "      docs:");
    lines.push(`        - href: ${href}`, `          type: kind-${index % 5}`);
    if (index % 5 === 4) lines.push(`          until: "${day} 17:00"`);
  }
  site.write("_schedule.yml", lines.join("\n"));
  return site;
}

async function medianSeconds(args, cwd, size) {
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    const start = performance.now();
    const { code, stdout } = await smoke(["schedule", "--at=2025-01-01", ...args], { cwd });
    times.push((performance.now() - start) / 1000);
    assert.equal(code, 0);
    assert.ok(stdout.includes(`page-${size - 1}.qmd`) || stdout.includes(`${size} docs`));
  }
  return median(times);
}

using small = course(1_000);
using large = course(10_000);
console.log(`Median of ${RUNS} runs\n${"".padEnd(16)} 1,000 docs  10,000 docs  ratio`);
for (const args of [[], ["--reporter=json"], ["--apply"]]) {
  const few = await medianSeconds(args, small.dir, 1_000);
  const many = await medianSeconds(args, large.dir, 10_000);
  const cells = [`${few.toFixed(2)} s`.padStart(10), `${many.toFixed(2)} s`.padStart(11)];
  console.log(
    `${(args[0] ?? "timeline").padEnd(16)} ${cells.join("  ")}  ${(many / few).toFixed(1)}`,
  );
}
