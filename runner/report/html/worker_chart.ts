import type { TestResult } from "../../model/report.ts";
import { type Content, type Markup, tag } from "../markup.ts";
import { duration } from "../tallies.ts";
import { type AnchoredResult, percent } from "./parts.ts";

interface Bar extends AnchoredResult {
  start: number;
}

const MOST_TICKS = 6;
const MOST_TALL_LANES = 12;
const HINT = "Choose a bar to open its test. Arrow keys move between bars.";

function laneOf({ shard, worker }: TestResult): string {
  return [shard && `shard ${shard}`, worker && `worker ${worker}`].filter(Boolean).join(", ");
}

/** Round moments from zero to `end`, each with its label. */
function ticksUpTo(end: number): [number, string][] {
  const [unit, name] = end > 300 ? [60, "min"] : [1, "s"];
  const least = end / unit / MOST_TICKS;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  return Array.from(
    { length: Math.floor(end / unit / step) + 1 },
    (_, at) => [at * step * unit, `${+(at * step).toPrecision(6)} ${name}`],
  );
}

function bar({ id, result, start }: Bar, end: number): Markup {
  const { name, status, seconds } = result;
  const attributes = {
    href: `#${id}`,
    class: `bar ${status}`,
    "data-test": id,
    tabindex: -1,
    "aria-label": `${name}: ${status}, ${duration(seconds)}`,
    style: `left:${percent(start / end)};width:${percent(seconds / end)}`,
  };
  // A sliver of a name is only noise.
  return tag("a", attributes, seconds / end > 0.06 && tag("span", {}, name.split("/").at(-1)));
}

function lane(name: string, bars: Bar[], end: number): Markup {
  const busy = bars.reduce((sum, { result }) => sum + result.seconds, 0);
  return tag(
    "div",
    { class: "lane" },
    tag("span", {}, name),
    tag("div", { class: "track", role: "group", "aria-label": name }, bars.map((b) => bar(b, end))),
    tag("span", {}, `${Math.min(100, Math.round(busy / end * 100))}% busy`),
  );
}

/** One lane for each worker of each shard, and one bar for each test that it ran. */
export function workerChart(entries: readonly AnchoredResult[]): Content[] {
  const bars = entries
    .flatMap(({ id, result }): Bar[] =>
      result.start !== undefined && result.status !== "skipped"
        ? [{ id, result, start: result.start }]
        : []
    )
    .sort(({ result: a, start: x }, { result: b, start: y }) =>
      (a.shard ?? 0) - (b.shard ?? 0) || (a.worker ?? 0) - (b.worker ?? 0) || x - y
    );
  if (bars.length < 2) return [];
  const end = bars.reduce(
    (last, { start, result }) => Math.max(last, start + result.seconds),
    0.01,
  );
  const lanes = Map.groupBy(bars, ({ result }) => laneOf(result));
  const ticks = ticksUpTo(end)
    .map(([time, label]) => tag("span", { style: `left:${percent(time / end)}` }, label));
  return [tag(
    "div",
    { class: "panel" },
    tag(
      "div",
      { id: "lanes", class: lanes.size > MOST_TALL_LANES && "dense" },
      [...lanes].map(([name, ofLane]) => lane(name, ofLane, end)),
      tag("div", { class: "axis", "aria-hidden": "true" }, ticks),
    ),
    tag("p", { id: "readout", class: "legend" }, HINT),
  )];
}
