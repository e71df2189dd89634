import { type DataPath, isMapping, type Mapping } from "../../base/plain_data.ts";
import type { ScheduleViolation } from "./rules.ts";
import type { ScheduledDoc, ScheduleValue } from "./schedule.ts";

/** A doc before its href and dates are read. */
export type DocEntry = Pick<
  ScheduledDoc,
  "path" | "fields" | "list" | "timing" | "limits" | "inheritsHref"
>;

export type Complain = (path: DataPath, fault: ScheduleViolation) => void;

/** A mapping anywhere in the schedule, as it was written. */
export interface Node extends ScheduleValue<Mapping> {
  isDoc: boolean;
}

interface Inherited {
  strings: Mapping;
  timing: DocEntry["timing"];
  limits: ScheduleValue[];
}

const RULE = "schedule-structure";
const NOT_PASSED_DOWN = ["debug", "draft-after", "timezone", "this-week", "grouping-label"];

function ownTiming(node: Mapping, path: DataPath): DocEntry["timing"] {
  const keys = ["date", "until", "pauses", "draft"].filter((key) => Object.hasOwn(node, key));
  return Object.fromEntries(keys.map((key) => [key, { value: node[key], path: [...path, key] }]));
}

/**
 * Finds every entry of every docs list, in file order. Also copies the tree, with text values
 * inherited. As in the extension, a text is inherited only by what follows it. Dates apply to their
 * whole group.
 */
export function collectEntries(
  root: ScheduleValue<Mapping>,
  docsKey: string,
  complain: Complain,
): { tree: Mapping; entries: DocEntry[]; nodes: Node[] } {
  const nodes: Node[] = [];
  const entries: DocEntry[] = [];
  let lists = 0;

  function visitDocs(value: unknown, path: DataPath, above: Inherited): unknown {
    if (!Array.isArray(value)) {
      const message = `\`${docsKey}\` is not a list`;
      const fix = "Start each doc with a dash: `- href: a.qmd`.";
      if (value !== null) {
        complain(path, { rule: RULE, id: "not-a-list", subject: docsKey, message, fix });
      }
      return visit(value, path, above);
    }
    const list = lists++;
    return value.map((item, index) => {
      const at = [...path, index];
      if (isMapping(item)) return visitMapping(item, at, above, list);
      const message = "This doc has no keys, so it is not scheduled";
      const fix = "Write it as `- href: a.qmd`.";
      if (item !== null) {
        complain(at, { rule: RULE, id: "doc-without-keys", subject: "doc", message, fix });
      }
      return visit(item, at, above);
    });
  }

  function visitMapping(node: Mapping, path: DataPath, above: Inherited, list?: number): Mapping {
    nodes.push({ value: node, path, isDoc: list !== undefined });
    const timing = { ...above.timing, ...ownTiming(node, path) };
    const limits = Object.hasOwn(node, "max-open")
      ? [...above.limits, { value: node["max-open"], path: [...path, "max-open"] }]
      : above.limits;
    const fields = { ...node };
    const inheritsHref = !Object.hasOwn(node, "href");
    if (list !== undefined) entries.push({ path, fields, list, timing, limits, inheritsHref });
    const below: Inherited = { strings: { ...above.strings }, timing: { ...timing }, limits };
    if (typeof timing.draft?.value !== "string") delete below.timing.draft;
    const before = entries.length;
    for (const [key, value] of Object.entries(node)) {
      if (NOT_PASSED_DOWN.includes(key) || key === "__proto__") continue;
      if (key === docsKey) fields[key] = visitDocs(value, [...path, key], below);
      else if (typeof value === "string") below.strings[key] = value;
      else if (key !== "pauses") fields[key] = visit(value, [...path, key], below);
    }
    if (list === undefined && typeof node.draft === "boolean" && entries.length > before) {
      const message = "`draft` on a group has no effect: only text passes down to its docs";
      const about = {
        rule: RULE,
        id: "draft-on-group",
        subject: "draft",
        isMinor: !node.draft,
      } as const;
      complain([...path, "draft"], { ...about, message, fix: "Put it on each doc." });
    }
    for (const [key, value] of Object.entries(below.strings)) {
      if (!Object.hasOwn(fields, key)) fields[key] = value;
    }
    return fields;
  }

  function visit(value: unknown, path: DataPath, above: Inherited): unknown {
    if (Array.isArray(value)) return value.map((item, at) => visit(item, [...path, at], above));
    return isMapping(value) ? visitMapping(value, path, above) : value;
  }

  const tree = visitMapping(root.value, root.path, { strings: {}, timing: {}, limits: [] });
  return { tree, entries, nodes };
}
