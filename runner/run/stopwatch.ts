/** Times things that take turns, such as the attempts at the tests of one job. */
export interface Stopwatch<Key> {
  switchTo(key: Key): void;
  /** When it first ran, in seconds since the run began, and how long it ran in all. */
  stop(key: Key): { start: number; seconds: number };
}

function inSeconds(milliseconds: number): number {
  return Math.round(milliseconds) / 1000;
}

export function secondsSince(start: number): number {
  return inSeconds(performance.now() - start);
}

export function stopwatch<Key>(began: number): Stopwatch<Key> {
  const totals = new Map<Key, { start: number; spent: number }>();
  let running: { total: { spent: number }; since: number } | undefined;
  const switchTo = (key: Key): void => {
    const now = performance.now();
    if (running) running.total.spent += now - running.since;
    if (!totals.has(key)) totals.set(key, { start: now - began, spent: 0 });
    running = { total: totals.get(key)!, since: now };
  };
  return {
    switchTo,
    stop(key) {
      switchTo(key);
      running = undefined;
      const { start, spent } = totals.get(key)!;
      return { start: inSeconds(start), seconds: inSeconds(spent) };
    },
  };
}
