import type { Mapping } from "../../base/plain_data.ts";
import type { Feature } from "./output_features.ts";

/** A feature that a test requires, or forbids. */
export interface FeatureCondition {
  feature: Feature;
  isWanted: boolean;
}

const MOST_FEATURES = 2;

const keyOf = ({ check, item }: Feature): string => `${check} ${item}`;

/** Returns a function that tells whether the render with these features has another feature. */
export function showing(features: Feature[]): (feature: Feature) => boolean {
  const keys = new Set(features.map(keyOf));
  const texts = new Map(features.flatMap(({ check, text }) => text ? [[check, text]] : []));
  return (feature) =>
    feature.text === undefined
      ? keys.has(keyOf(feature))
      : new RegExp(feature.item).test(texts.get(feature.check) ?? "");
}

/** Prefers features that the extension's source names, which Quarto is least likely to change. */
function featuresOnlyIn(these: Feature[], those: Feature[], source: string): Feature[] {
  const isHere = showing(these);
  const isThere = showing(those);
  const keys = new Set(those.map(keyOf));
  const others = [...new Map(these.map((feature) => [keyOf(feature), feature])).values()]
    .filter((feature) => !keys.has(keyOf(feature)));
  const first = (features: Feature[], most: number): Feature[] =>
    features.values().filter((feature) => isHere(feature) && !isThere(feature)).take(most)
      .toArray();
  const sourceText = source.toLowerCase();
  // Lua may join a name from parts, as in "fa-" .. icon.
  const own = others.filter(({ word }) =>
    [word, word.replace(/-.*/, '-"')].some((s) =>
      s.length > 3 && sourceText.includes(s.toLowerCase())
    )
  );
  const found = first(own, MOST_FEATURES);
  return found.length > 0 ? found : first(others, 1);
}

/** Conditions that the `whole` render meets and the `emptied` one does not. */
export function differences(
  whole: Feature[],
  emptied: Feature[],
  source: string,
): FeatureCondition[] {
  const gained = featuresOnlyIn(whole, emptied, source);
  if (gained.length > 0) return gained.map((feature) => ({ feature, isWanted: true }));
  return featuresOnlyIn(emptied.filter(({ check }) => check !== "fileExists"), whole, source)
    .map((feature) => ({ feature, isWanted: false }));
}

/** Turns conditions into the checks to write under a format in `_quarto.tests`. */
export function asChecks(conditions: FeatureCondition[]): Mapping {
  const byCheck = Map.groupBy(conditions, ({ feature }) => feature.check);
  return Object.fromEntries([...byCheck].map(([check, all]) => {
    const [must, mustNot] = [true, false].map((wanted) => [
      ...new Set(
        all.filter(({ isWanted }) => isWanted === wanted).map(({ feature }) => feature.item),
      ),
    ]);
    const lists = mustNot.length > 0 ? [must, mustNot] : [must];
    return [check, check === "fileExists" ? { outputPath: must } : lists];
  }));
}
