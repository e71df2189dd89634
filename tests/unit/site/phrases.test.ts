import assert from "node:assert/strict";
import fc from "fast-check";
import { eachPhrase, PHRASE_WORDS, sieveOf } from "../../../runner/verify/site/drafts/phrases.ts";

function phrasesIn(text, sieve) {
  const phrases = [];
  eachPhrase(text, (key, check) => phrases.push([key, check]), sieve);
  return phrases;
}

const words = fc.array(fc.constantFrom("tide", "Moon", "é", "a", "潮", "月", "basin"), {
  size: "medium",
});

Deno.test("a phrase hashes the same whatever stands before it, and unlike other phrases", () => {
  fc.assert(
    fc.property(words, (all) => {
      const runs = all.slice(PHRASE_WORDS - 1).map((_, at) =>
        all.slice(at, at + PHRASE_WORDS).join(" ")
      );
      const phrases = phrasesIn(all.join(", ").replace(/, (?=[潮月])/g, ""));
      assert.deepEqual(phrases, runs.flatMap((run) => phrasesIn(run)));
      assert.equal(new Set(phrases.map(String)).size, new Set(runs).size);
    }),
    { seed: 1 },
  );
});

Deno.test("a sieve lets through the phrases that it was made of, and stops others", () => {
  const text = "the moon pulls the sea towards it twice in every day";
  const phrases = phrasesIn(text);
  const sieve = sieveOf(phrases.slice(2).map(([key]) => key));
  assert.deepEqual(phrasesIn(text, sieve), phrases.slice(2));
});
