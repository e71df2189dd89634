// How even the buckets are, and how long planning takes, for the tests of a timing file:
//   deno run -A tests/bench/plan.ts TIMING_FILE
import { readText } from "../../runner/base/text_file.ts";
import { planBuckets } from "../../runner/plan/buckets.ts";
import { parseTimings } from "../../runner/plan/timing_file.ts";

if (Deno.args.length !== 1) {
  console.error("Usage: deno run -A tests/bench/plan.ts TIMING_FILE");
  Deno.exit(2);
}

/** Each test to the emptiest bucket so far, with no swaps. */
function greedy(seconds, count) {
  const loads = new Array(count).fill(0);
  for (const each of seconds) loads[loads.indexOf(Math.min(...loads))] += each;
  return Math.max(...loads);
}

function measure(entries) {
  const timings = new Map(entries);
  const tests = entries.map(([file]) => ({ kind: "suite", name: file, file }));
  const seconds = entries.map(([, { real }]) => real);
  const total = seconds.reduce((sum, each) => sum + each);
  const descending = seconds.toSorted((a, b) => b - a);
  const worst = { "file order": 0, "longest first": 0, "with swaps": 0, "planning (ms)": 0 };
  for (let count = 2; count <= 40; count++) {
    const bound = Math.max(total / count, descending[0]);
    const began = performance.now();
    const { buckets } = planBuckets(tests, timings, count);
    const took = performance.now() - began;
    const loads = buckets.map(({ files }) => files.reduce((s, f) => s + timings.get(f).real, 0));
    const ratios = [greedy(seconds, count), greedy(descending, count), Math.max(...loads)]
      .map((longest) => +(longest / bound).toFixed(5));
    const row = [...ratios, Math.round(took)];
    Object.keys(worst).forEach((key, at) => worst[key] = Math.max(worst[key], row[at]));
  }
  return { tests: entries.length, ...worst };
}

const entries = [...parseTimings(readText(Deno.args[0])).timings];
const longest = entries.reduce((a, b) => b[1].real > a[1].real ? b : a);
const rest = entries.filter((entry) => entry !== longest);
const tenfold = [...Array(10).keys()].flatMap((n) => entries.map(([f, t]) => [`${n}/${f}`, t]));

console.log("Longest bucket ÷ lower bound, and planning time: the worst over 2 to 40 buckets");
console.table({
  "all": measure(entries),
  "without the longest": measure(rest),
  "ten times": measure(tenfold),
});
