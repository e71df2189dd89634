import { asList, type DataPath, isMapping, valueAt } from "../../base/plain_data.ts";
import { autonavSidebar, groupingLabel, hybridMembers, labelOf } from "./autonav.ts";
import { isFileName, listedDocs } from "./generated_files.ts";
import type { PlacedViolation, ScheduleViolation } from "./rules.ts";
import type { Schedule } from "./schedule.ts";

/** Returns a function that makes a violation of `rule` at a path below the schedule's key. */
function reporter({ settings }: Schedule, rule: ScheduleViolation["rule"]) {
  return (id: string, keys: DataPath, message: string, fix: string): PlacedViolation => {
    const path = [settings.key, ...keys];
    return { rule, id, subject: String(keys[0] ?? "docs"), path, message, fix };
  };
}

function topFault(schedule: Schedule): PlacedViolation | undefined {
  const { tree, settings, docs } = schedule;
  const report = reporter(schedule, "schedule-structure");
  const has = (key: string): boolean => Object.hasOwn(tree, key);
  if (has("docs") && has("schedule")) {
    const message = "Both `docs` and `schedule` stand at the top, and only one may";
    return report("two-lists", ["schedule"], message, "Move the docs into an item of `schedule`.");
  }
  if (has("schedule") && !Array.isArray(tree.schedule)) {
    const fix = "Start each of its items with a dash.";
    return report("not-a-list", ["schedule"], "`schedule` is not a list", fix);
  }
  const fix = `List them under \`${settings.docsKey}\`, each with an \`href\` and a \`date\`.`;
  if (!has("schedule") && !has("docs") && !has(settings.docsKey)) {
    return report("no-list", [], "Neither `docs` nor `schedule` stands at the top", fix);
  }
  const isEmptyOnPurpose = Array.isArray(tree[settings.docsKey]);
  if (docs.length > 0 || isEmptyOnPurpose) return undefined;
  return { ...report("no-docs", [], "The schedule holds no docs", fix), isMinor: true };
}

function autonavFaults(schedule: Schedule): PlacedViolation[] {
  const { tree } = schedule;
  if (!Object.hasOwn(tree, "autonav")) return [];
  const report = reporter(schedule, "schedule-autonav");
  const single = valueAt(tree, "autonav", "sidebar");
  const hybrid = valueAt(tree, "autonav", "hybrid");
  if (single !== undefined && hybrid !== undefined) {
    const message = "`autonav` has both `sidebar` and `hybrid`, so neither is written";
    return [report("two-kinds", ["autonav", "hybrid"], message, "Keep one of them.")];
  }
  if (!isMapping(single) && !(Array.isArray(hybrid) && hybrid.every(isMapping))) {
    const fix =
      "Give `sidebar` a `type`, or `hybrid` a list of `title`, `landing-page` and `type`.";
    return [report("no-sidebar", ["autonav"], "`autonav` describes no sidebar", fix)];
  }
  const docs = listedDocs(schedule);
  const label = groupingLabel(tree);
  const message = `No doc has the \`${label}\` that this sidebar asks for`;
  const fix = `Spell it as the docs do${single ? "" : ", with the same capitals"}.`;
  const empty = (...keys: DataPath): PlacedViolation => (
    {
      ...report("empty-sidebar", ["autonav", ...keys], message, fix),
      subject: label,
      isMinor: true,
    }
  );
  if (single) return autonavSidebar(tree, docs) ? [] : [empty("sidebar")];
  return asList(hybrid).filter(isMapping).flatMap((options, index) =>
    hybridMembers(options, docs, label).length ? [] : empty("hybrid", index)
  );
}

function typeFaults(schedule: Schedule): PlacedViolation[] {
  const label = groupingLabel(schedule.tree);
  return listedDocs(schedule).flatMap(({ doc, fields }) => {
    const type = labelOf(fields, label);
    return isFileName(type) ? [] : {
      rule: "schedule-structure",
      id: "bad-file-name",
      subject: type,
      path: [...doc.path, label],
      message: `The ${label} "${type}" cannot be part of a listing file's name`,
      fix: "Take the slash or line break out of it.",
    };
  });
}

/** Faults in the shape of the schedule as a whole. */
export function structureFaults(schedule: Schedule): PlacedViolation[] {
  const top = topFault(schedule);
  return [...top ? [top] : [], ...autonavFaults(schedule), ...typeFaults(schedule)];
}
