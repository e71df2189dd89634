/** Memoizes `compute`: it is called once for each key. */
export function remembered<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** Memoizes `compute` by the JSON of its arguments, or of what `keyOf` makes of them. */
export function rememberedByValue<Args extends unknown[], Value>(
  compute: (...args: Args) => Value,
  keyOf: (...args: NoInfer<Args>) => unknown = (...args) => args,
): (...args: Args) => Value {
  const known = new Map<string, Value>();
  return (...args) => {
    const key = JSON.stringify(keyOf(...args));
    if (!known.has(key)) known.set(key, compute(...args));
    return known.get(key) as Value;
  };
}

/** Memoizes `compute` by object, without keeping that object alive. */
export function rememberedFor<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}
