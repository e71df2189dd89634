/**
 * Has `size` workers pull from one queue, in its order, so that a wrong estimate idles nobody.
 * An item waits while another with its lock is running.
 */
export async function runPool<Item extends { lock?: string }>(
  items: Item[],
  size: number,
  signal: AbortSignal,
  work: (item: Item, worker: number) => Promise<void>,
): Promise<void> {
  const queue = items.toReversed();
  const held = new Map<string, Promise<void>>();
  const pull = async (worker: number): Promise<void> => {
    while (queue.length > 0 && !signal.aborted) {
      const index = queue.findLastIndex(({ lock }) => lock === undefined || !held.has(lock));
      if (index === -1) {
        await Promise.race(held.values());
        continue;
      }
      const [item] = queue.splice(index, 1);
      const done = work(item, worker).finally(() => held.delete(item.lock ?? ""));
      if (item.lock !== undefined) held.set(item.lock, done);
      await done;
    }
  };
  await Promise.all(Array.from({ length: Math.min(size, items.length) }, (_, at) => pull(at + 1)));
}
