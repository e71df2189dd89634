export interface PoolItem {
  /** An item waits while another with its lock is running. */
  lock?: string;
  /** A worker stays with one group while that has items, since changing restarts its processes. */
  group?: string;
}

/** `size` workers take items from one queue, in order, so a wrong estimate leaves none idle. */
export async function runPool<Item extends PoolItem>(
  items: Item[],
  size: number,
  signal: AbortSignal,
  work: (item: Item, worker: number) => Promise<void>,
): Promise<void> {
  const queue = items.toReversed();
  const held = new Map<string, Promise<void>>();
  const groups = new Map<number, string | undefined>();
  const next = (worker: number): number => {
    const taken = new Set(groups.values());
    const choices: ((item: Item) => boolean)[] = [
      ({ group }) => group === groups.get(worker),
      ({ group }) => !taken.has(group),
      () => true,
    ];
    const isFree = ({ lock }: Item): boolean => lock === undefined || !held.has(lock);
    return choices.values().map((isPreferred) =>
      queue.findLastIndex((item) => isFree(item) && isPreferred(item))
    )
      .find((index) => index !== -1) ?? -1;
  };
  const pull = async (worker: number): Promise<void> => {
    while (queue.length > 0 && !signal.aborted) {
      const index = next(worker);
      if (index === -1) {
        await Promise.race(held.values());
        continue;
      }
      const [item] = queue.splice(index, 1);
      groups.set(worker, item.group);
      const done = work(item, worker).finally(() => held.delete(item.lock ?? ""));
      if (item.lock !== undefined) held.set(item.lock, done);
      await done;
    }
  };
  await Promise.all(Array.from({ length: Math.min(size, items.length) }, (_, at) => pull(at + 1)));
}
