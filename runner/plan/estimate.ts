import { posix } from "node:path";
import type { Test } from "../model/test.ts";
import { portableName } from "./order.ts";
import { namesDocument, type Timing, type Timings } from "./timing_file.ts";

/** Seconds for one test when nothing of its kind has been timed. */
const FIRST_GUESS: Record<Test["kind"], number> = { document: 2, suite: 5, site: 20 };

function kindOfFile(file: string): Test["kind"] {
  return namesDocument(file) ? "document" : /\.(?:ts|lua)$/.test(file) ? "suite" : "site";
}

/** The groups that `file` belongs to, closest first: files of its kind in each folder above it. */
function groupsOf(file: string): string[] {
  const folders = posix.dirname(file).split("/");
  const kind = kindOfFile(file);
  return [...folders.map((_, up) => `${kind}:${folders.slice(0, folders.length - up)}`), kind];
}

/** Looks up a file's timing, whether its accents are composed or decomposed. */
export function timingLookup(timings: Timings): (file: string) => Timing | undefined {
  const portable = new Map([...timings].map(([file, timing]) => [portableName(file), timing]));
  return (file) => portable.get(portableName(file));
}

/** The median seconds of one test, for each group of like files. */
function medians(timings: Timings, testsIn: (file: string) => number): Map<string, number> {
  const samples = [...timings].flatMap(([file, { real }]) => {
    const name = portableName(file);
    return groupsOf(name).map((group) => ({ group, seconds: real / testsIn(name) }));
  });
  return new Map([...Map.groupBy(samples, ({ group }) => group)].map(([group, members]) => {
    const sorted = members.map(({ seconds }) => seconds).sort((a, b) => a - b);
    return [group, (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2];
  }));
}

/**
 * The seconds that each file is expected to take, for all its formats and Quartos. A file with no
 * timing gets, for each format, the median of its kind in the nearest folder that has timings.
 */
export function estimateSeconds(tests: readonly Test[], timings: Timings): Map<string, number> {
  const byName = Map.groupBy(tests, (test) => portableName(test.file));
  const byQuarto = (
    name: string,
  ): Test[][] => [...Map.groupBy(byName.get(name) ?? [], ({ quarto }) => quarto?.label).values()];
  const testsIn = (name: string): number => byQuarto(name)[0]?.length ?? 1;
  const timingOf = timingLookup(timings);
  let typical: Map<string, number> | undefined;
  const guess = ({ file, kind }: Test): number => {
    const known = typical ??= medians(timings, testsIn);
    const name = portableName(file);
    const similar = groupsOf(name).map((group) => known.get(group)).find((s) => s !== undefined);
    return (similar ?? FIRST_GUESS[kind]) * testsIn(name);
  };
  const seconds = (test: Test): number =>
    (timingOf(test.file)?.real ?? guess(test)) * byQuarto(portableName(test.file)).length;
  return new Map(tests.map((test) => [test.file, seconds(test)]));
}
