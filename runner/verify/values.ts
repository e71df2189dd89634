import { z } from "zod";
import { messageOf } from "../base/errors.ts";
import type { DataPath } from "../base/plain_data.ts";
import type { Problem } from "./check.ts";

const YES = ["yes", "Yes", "YES", "on", "On", "ON", "true"] as const;
const NO = ["no", "No", "NO", "off", "Off", "OFF", "false"] as const;

/** True or false. YAML 1.2 takes `yes` and `no` for text, but people mean them as booleans. */
export const flag: z.ZodType<boolean> = z.union([
  z.boolean(),
  z.enum(YES).transform(() => true),
  z.enum(NO).transform(() => false),
], { error: "Expected true or false" }).meta({ id: "flag" });

/** The value of a check that takes no argument. */
export const switchValue: z.ZodType<boolean> = z.union([
  flag,
  z.union([z.literal("default"), z.null(), z.tuple([])]).transform(() => true),
], { error: "Expected default, true or false" }).meta({ id: "switch" });

export const regex: z.ZodType<string> = z.string().superRefine((source, context) => {
  try {
    new RegExp(source);
  } catch (error) {
    context.addIssue({
      code: "custom",
      message: messageOf(error),
      params: { fix: "To match one of ( ) [ ] { } . * + ? ^ $ | \\ itself, put \\ before it." },
    });
  }
});

export function oneOrList<Item>(item: z.ZodType<Item>): z.ZodType<Item | Item[]> {
  return z.union([item, z.array(item)]);
}

/** What must be there and what must not. Anything after the two lists is not read. */
export type Pair<Item> = [Item[] | null, (Item[] | null)?, ...unknown[]];

export function pairOf<Item>(item: z.ZodType<Item>): z.ZodType<Pair<Item>> {
  const list = z.array(item).nullable();
  return z.tuple([list, list.optional()], z.unknown());
}

/** One item of a check's value. */
export interface Located<Item = string> {
  item: Item;
  path: DataPath;
}

/** An item that must be found, or must not. */
export interface Condition<Item = string> extends Located<Item> {
  wanted: boolean;
}

export function conditionsIn<Item>(
  items: Item[] | null | undefined,
  wanted: boolean,
  path: DataPath,
): Condition<Item>[] {
  return (items ?? []).map((item, index) => ({ item, wanted, path: [...path, index] }));
}

export function conditionsOf<Item>(
  [must, mustNot]: Pair<Item>,
  path: DataPath = [],
): Condition<Item>[] {
  return [...conditionsIn(must, true, [...path, 0]), ...conditionsIn(mustNot, false, [...path, 1])];
}

/** The conditions of a check that has the keys `matches` and `noMatches`. */
export function matchConditions(
  { matches, noMatches }: { matches?: string[]; noMatches?: string[] | null },
): Condition[] {
  return [
    ...conditionsIn(matches, true, ["matches"]),
    ...conditionsIn(noMatches, false, ["noMatches"]),
  ];
}

/** Warns of a check that lists nothing, since it could never fail. */
export function lintEmpty(items: readonly unknown[], path: DataPath = []): Problem[] {
  if (items.length > 0) return [];
  return [{
    rule: "empty-check",
    id: "no-items",
    severity: "warning",
    message: "This check lists nothing, so it checks nothing",
    fix: "Fill it in or remove it.",
    path,
  }];
}

export function ignored(what: string, path: DataPath, fix: string): Problem {
  const about = { rule: "ignored-value", id: "ignored-value", subject: what, path };
  return { ...about, severity: "warning", message: `${what} is ignored`, fix };
}

export function lintPair(pair: Pair<unknown>, path: DataPath = []): Problem[] {
  const fix = "Write two lists: what must be there, then what must not.";
  const extra = pair.length > 2 ? [ignored("A third list", [...path, 2], fix)] : [];
  const conditions = conditionsOf(pair, path);
  const blank = conditions.filter(({ item }) => item === "").map(({ path }) =>
    ignored(
      "An empty pattern matches anything, so what was meant here",
      path,
      "Put it in quotes: in YAML, ! starts a tag.",
    )
  );
  return [...lintEmpty(conditions, path), ...blank, ...extra];
}

/** The items of a value that is one item or a list, each with its path. */
export function itemsOf<Item>(
  value: Item | Item[] | undefined,
  path: DataPath = [],
): Located<Item>[] {
  if (value === undefined) return [];
  if (!Array.isArray(value)) return [{ item: value, path }];
  return value.map((item, index) => ({ item, path: [...path, index] }));
}
