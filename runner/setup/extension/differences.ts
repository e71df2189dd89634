import type { Mapping } from "../../base/plain_data.ts";
import type { Sign } from "./signs.ts";

/** A sign that a test asks for, or asks to be absent. */
export interface SignCondition {
  sign: Sign;
  isWanted: boolean;
}

const MOST_SIGNS = 2;

const keyOf = ({ check, item }: Sign): string => `${check} ${item}`;

/** Tells whether a render, known by its signs, shows some sign. */
export function showing(signs: Sign[]): (sign: Sign) => boolean {
  const keys = new Set(signs.map(keyOf));
  const texts = new Map(signs.flatMap(({ check, text }) => text ? [[check, text]] : []));
  return (sign) =>
    sign.text === undefined
      ? keys.has(keyOf(sign))
      : new RegExp(sign.item).test(texts.get(sign.check) ?? "");
}

/** What the extension itself spells is least likely to change with Quarto, so that comes first. */
function onlyIn(these: Sign[], those: Sign[], source: string): Sign[] {
  const [isHere, isThere, keys] = [showing(these), showing(those), new Set(those.map(keyOf))];
  const others = [...new Map(these.map((sign) => [keyOf(sign), sign])).values()]
    .filter((sign) => !keys.has(keyOf(sign)));
  const first = (signs: Sign[], most: number): Sign[] =>
    signs.values().filter((sign) => isHere(sign) && !isThere(sign)).take(most).toArray();
  const spelt = source.toLowerCase();
  // Lua may join a name from parts, as in "fa-" .. icon.
  const own = others.filter(({ word }) =>
    [word, word.replace(/-.*/, '-"')].some((s) => s.length > 3 && spelt.includes(s.toLowerCase()))
  );
  const found = first(own, MOST_SIGNS);
  return found.length > 0 ? found : first(others, 1);
}

/** Conditions that the `whole` render meets and the `emptied` one does not. */
export function differences(whole: Sign[], emptied: Sign[], source: string): SignCondition[] {
  const gained = onlyIn(whole, emptied, source);
  if (gained.length > 0) return gained.map((sign) => ({ sign, isWanted: true }));
  return onlyIn(emptied.filter(({ check }) => check !== "fileExists"), whole, source)
    .map((sign) => ({ sign, isWanted: false }));
}

/** Conditions as they stand under a format in `_quarto.tests`. */
export function asChecks(conditions: SignCondition[]): Mapping {
  const byCheck = Map.groupBy(conditions, ({ sign }) => sign.check);
  return Object.fromEntries([...byCheck].map(([check, all]) => {
    const [must, mustNot] = [true, false].map((wanted) => [
      ...new Set(all.filter(({ isWanted }) => isWanted === wanted).map(({ sign }) => sign.item)),
    ]);
    const lists = mustNot.length > 0 ? [must, mustNot] : [must];
    return [check, check === "fileExists" ? { outputPath: must } : lists];
  }));
}
