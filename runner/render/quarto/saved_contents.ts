// Runs in a warm worker, so it imports no package.
import { types } from "node:util";

type Restore = () => void;
type Fields = Record<string, unknown>;

function hasSameItems(items: unknown[], saved: unknown[]): boolean {
  return items.length === saved.length && saved.every((item, at) => Object.is(item, items[at]));
}

function saveArray(array: unknown[], found: unknown[]): Restore {
  const saved = array.slice();
  saved.forEach((item) => found.push(item));
  return () => {
    if (!hasSameItems(array, saved)) array.splice(0, array.length, ...saved);
  };
}

function saveSet(set: Set<unknown>, found: unknown[]): Restore {
  const saved = [...set];
  found.push(saved);
  return () => {
    if (hasSameItems([...set], saved)) return;
    set.clear();
    saved.forEach((item) => set.add(item));
  };
}

function saveMap(map: Map<unknown, unknown>, found: unknown[]): Restore {
  const keys = [...map.keys()];
  const values = [...map.values()];
  found.push(values);
  return () => {
    if (hasSameItems([...map.keys()], keys) && hasSameItems([...map.values()], values)) return;
    map.clear();
    keys.forEach((key, at) => map.set(key, values[at]));
  };
}

/** Getters are left alone: to call one would run Quarto's code. */
function saveFields(object: Fields, found: unknown[]): Restore {
  const keys = Object.keys(object);
  const names = keys.filter((name) => "value" in Object.getOwnPropertyDescriptor(object, name)!);
  const values = names.map((name) => object[name]);
  values.forEach((value) => found.push(value));
  return () => {
    const current = Object.keys(object);
    if (
      hasSameItems(current, keys) && names.every((name, at) => Object.is(object[name], values[at]))
    ) return;
    current.filter((name) => !keys.includes(name)).forEach((name) => delete object[name]);
    names.forEach((name, at) => object[name] = values[at]);
  };
}

function save(value: object, found: unknown[]): Restore {
  if (Array.isArray(value)) return saveArray(value, found);
  if (types.isSet(value)) return saveSet(value, found);
  if (types.isMap(value)) return saveMap(value as Map<unknown, unknown>, found);
  if (typeof value === "function") found.push(value.prototype);
  return saveFields(value as Fields, found);
}

/**
 * Saves the contents of every object that can be reached from `root`, but for those in `ignored`.
 * Returns a function that gives each of them those contents again.
 */
export function saveContents(root: unknown, ignored: unknown[]): Restore {
  const seen = new Set(ignored);
  const restores: Restore[] = [];
  const found = [root];
  while (found.length > 0) {
    const value = found.pop();
    if (Object(value) !== value || seen.has(value) || ArrayBuffer.isView(value)) continue;
    seen.add(value);
    restores.push(save(value as object, found));
  }
  return () => restores.forEach((restore) => restore());
}
