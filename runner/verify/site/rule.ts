import type { Rule, Violation } from "../../model/rule.ts";
import type { Inspection } from "./inspection.ts";

export { error, type Violation, warning } from "../../model/rule.ts";

type Find = (inspection: Inspection) => Violation[] | Promise<Violation[]>;

/** Rows by the rule's name. Several may have the same `find`, which then runs once for them all. */
export type Section = Record<string, Rule & { find?: Find }>;

/** Gives several rows the same `find`. */
export function foundBy(find: Find, rules: Record<string, Rule>): Section {
  return Object.fromEntries(Object.entries(rules).map(([name, rule]) => [name, { ...rule, find }]));
}
