import type { Rule, Violation } from "../../model/rule.ts";
import type { Inspection } from "./inspection.ts";

export { error, type Violation, warning } from "../../model/rule.ts";

/** Rows by the rule's name. Several may name one `find`, which then runs once for them all. */
export type Section = Record<
  string,
  Rule & { find?(site: Inspection): Violation[] | Promise<Violation[]> }
>;
