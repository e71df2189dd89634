import { asList, isMapping, type Mapping } from "../base/plain_data.ts";

function mergeValue(base: unknown, over: unknown, key: string): unknown {
  if (over === undefined) return base;
  if (key === "contents" && typeof base === "string") return over;
  if (Array.isArray(base) || Array.isArray(over)) {
    if (!base || !over) return base || over;
    const joined = [...asList(base), ...asList(over)];
    return [...new Map(joined.map((item) => [JSON.stringify(item), item])).values()];
  }
  return isMapping(base) && isMapping(over) ? mergeMetadata(base, over) : over;
}

/** Merges as Quarto does: mappings key by key, lists joined without repeats, else the last wins. */
export function mergeMetadata(...layers: Mapping[]): Mapping {
  const merged = new Map<string, unknown>();
  for (const layer of layers) {
    for (const [key, value] of Object.entries(layer)) {
      merged.set(key, mergeValue(merged.get(key), value, key));
    }
  }
  return Object.fromEntries(merged);
}
