import fc from "fast-check";
import { casesOnDisk } from "../../system.ts";

/** TESTS_SEED picks other inputs, and TESTS_RUNS multiplies their number. */
export function runs(count) {
  const seed = Number(Deno.env.get("TESTS_SEED") ?? 20260909);
  return { seed, numRuns: Math.ceil(count * Number(Deno.env.get("TESTS_RUNS") ?? 1)) };
}

/** Checks `holds` on generated values: `forAll(fc.string(), fc.nat(), (text, number) => …)`. */
export function forAll(...generatorsAndTest) {
  fc.assert(fc.property(...generatorsAndTest), runs(300));
}

/** The same for a test that writes a file for each value. */
export function forAllOnDisk(...generatorsAndTest) {
  fc.assert(fc.property(...generatorsAndTest), runs(casesOnDisk(300)));
}

/** Texts made of these pieces, which are chosen to be awkward for one parser. */
export function textOf(pieces, minLength = 0, maxLength = 10) {
  return fc.array(fc.constantFrom(...pieces), { minLength, maxLength })
    .map((chosen) => chosen.join(""));
}

/** Cuts a text at each of `places`, which wrap around at its end. */
export function cut(text, places) {
  const edges = [...new Set([0, text.length, ...places.map((place) => place % text.length)])]
    .sort((a, b) => a - b);
  return edges.slice(1).map((end, index) => text.slice(edges[index], end));
}
