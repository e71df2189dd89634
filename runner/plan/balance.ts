/** Weights are whole numbers, so that no sum depends on the order of adding. */
export interface Weighted {
  weight: number;
}

interface Bin<T> {
  load: number;
  /** Heaviest first. */
  items: T[];
}

/** Moves `given` to the lighter bin, and `taken` back. The heavier one then weighs `peak`. */
interface Trade<T> {
  given: T;
  taken?: T;
  peak: number;
}

/** Real timings settle in a few trades for each bin; this bounds the work on contrived ones. */
const MOST_TRADES_PER_BIN = 50;

/** No split of `items` into `count` bins has a heaviest bin lighter than this. */
export function lowerBound(items: readonly Weighted[], count: number): number {
  const total = items.reduce((sum, { weight }) => sum + weight, 0);
  return items.reduce((bound, { weight }) => Math.max(bound, weight), Math.ceil(total / count));
}

/** The move or swap that brings two bins closest to level, if any brings them closer. */
function bestTrade<T extends Weighted>(heavy: Bin<T>, light: Bin<T>): Trade<T> | undefined {
  const ideal = (heavy.load - light.load) / 2;
  let best: Trade<T> | undefined;
  let at = 0;
  for (const given of heavy.items) {
    // Both lists descend, so the best partner only ever moves on. Past the end is a plain move.
    while (at < light.items.length && given.weight - light.items[at].weight < ideal) at++;
    for (const taken of [light.items[at], light.items[at - 1]] as (T | undefined)[]) {
      const shift = given.weight - (taken?.weight ?? 0);
      const peak = Math.max(heavy.load - shift, light.load + shift);
      if (peak < (best?.peak ?? heavy.load)) best = { given, taken, peak };
    }
  }
  return best;
}

function move<T extends Weighted>(item: T, from: Bin<T>, to: Bin<T>): void {
  from.items.splice(from.items.indexOf(item), 1);
  from.load -= item.weight;
  to.items.splice(to.items.findLastIndex(({ weight }) => weight >= item.weight) + 1, 0, item);
  to.load += item.weight;
}

/** Lightens the heaviest bin by one trade, and says whether it could. */
function relieveHeaviest<T extends Weighted>(bins: readonly Bin<T>[], bound: number): boolean {
  const lightestFirst = bins.toSorted((a, b) => a.load - b.load);
  const heavy = lightestFirst.pop();
  if (!heavy || heavy.load <= bound) return false;
  for (const light of lightestFirst) {
    const trade = bestTrade(heavy, light);
    if (!trade) continue;
    move(trade.given, heavy, light);
    if (trade.taken) move(trade.taken, light, heavy);
    return true;
  }
  return false;
}

/**
 * Splits `items` into at most `count` bins of nearly equal weight, none empty: heaviest first into
 * the lightest bin, then improved by swaps. Ties go by the order of `items`.
 */
export function balance<T extends Weighted>(items: readonly T[], count: number): T[][] {
  const length = Math.min(count, items.length);
  const bins = Array.from({ length }, (): Bin<T> => ({ load: 0, items: [] }));
  for (const item of items.toSorted((a, b) => b.weight - a.weight)) {
    const lightest = bins.reduce((best, bin) => bin.load < best.load ? bin : best);
    lightest.items.push(item);
    lightest.load += item.weight;
  }
  const bound = lowerBound(items, count);
  let trades = MOST_TRADES_PER_BIN * length;
  while (trades > 0 && relieveHeaviest(bins, bound)) trades--;
  return bins.map((bin) => bin.items);
}
