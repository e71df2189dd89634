import { asList, type DataPath, isMapping, valueAt } from "../../base/plain_data.ts";
import { autonavSidebar, groupingLabel, hybridMembers, labelOf } from "./autonav.ts";
import { isFileName, listedDocs } from "./generated_files.ts";
import type { Fault, PlacedFault } from "./rules.ts";
import type { Schedule } from "./schedule.ts";

type Placed = [DataPath, Fault];

function topFaults({ tree, settings, docs }: Schedule): Placed[] {
  const rule = "schedule-structure";
  const has = (key: string): boolean => Object.hasOwn(tree, key);
  if (has("docs") && has("schedule")) {
    const message = "Both `docs` and `schedule` stand at the top, and only one may";
    return [[["schedule"], { rule, message, fix: "Move the docs into an item of `schedule`." }]];
  }
  if (has("schedule") && !Array.isArray(tree.schedule)) {
    const fix = "Start each of its items with a dash.";
    return [[["schedule"], { rule, message: "`schedule` is not a list", fix }]];
  }
  const fix = `List them under \`${settings.docsKey}\`, each with an \`href\` and a \`date\`.`;
  if (!has("schedule") && !has("docs") && !has(settings.docsKey)) {
    return [[[], { rule, message: "Neither `docs` nor `schedule` stands at the top", fix }]];
  }
  const isEmptyOnPurpose = Array.isArray(tree[settings.docsKey]);
  if (docs.length > 0 || isEmptyOnPurpose) return [];
  return [[[], { rule, isMinor: true, message: "The schedule holds no docs", fix }]];
}

function autonavFaults(schedule: Schedule): Placed[] {
  const { tree } = schedule;
  if (!Object.hasOwn(tree, "autonav")) return [];
  const rule = "schedule-autonav";
  const [single, hybrid] = ["sidebar", "hybrid"].map((kind) => valueAt(tree, "autonav", kind));
  if (single !== undefined && hybrid !== undefined) {
    const message = "`autonav` has both `sidebar` and `hybrid`, so neither is written";
    return [[["autonav", "hybrid"], { rule, message, fix: "Keep one of them." }]];
  }
  if (!isMapping(single) && !(Array.isArray(hybrid) && hybrid.every(isMapping))) {
    const fix =
      "Give `sidebar` a `type`, or `hybrid` a list of `title`, `landing-page` and `type`.";
    return [[["autonav"], { rule, message: "`autonav` describes no sidebar", fix }]];
  }
  const docs = listedDocs(schedule);
  const label = groupingLabel(tree);
  const empty: Fault = {
    rule,
    isMinor: true,
    message: `No doc has the \`${label}\` that this sidebar asks for`,
    fix: `Spell it as the docs do${single ? "" : ", with the same capitals"}.`,
  };
  if (single) return autonavSidebar(tree, docs) ? [] : [[["autonav", "sidebar"], empty]];
  return asList(hybrid).filter(isMapping).flatMap((options, index): Placed[] =>
    hybridMembers(options, docs, label).length ? [] : [[["autonav", "hybrid", index], empty]]
  );
}

function typeFaults(schedule: Schedule): Placed[] {
  const label = groupingLabel(schedule.tree);
  return listedDocs(schedule).flatMap(({ doc, fields }): Placed[] => {
    const type = labelOf(fields, label);
    return isFileName(type) ? [] : [[[...doc.path.slice(1), label], {
      rule: "schedule-structure",
      message: `The ${label} "${type}" cannot be part of a listing file's name`,
      fix: "Take the slash or line break out of it.",
    }]];
  });
}

/** Faults in the shape of the schedule as a whole. */
export function structureFaults(schedule: Schedule): PlacedFault[] {
  return [...topFaults(schedule), ...autonavFaults(schedule), ...typeFaults(schedule)]
    .map(([path, fault]) => ({ ...fault, path: [schedule.settings.key, ...path] }));
}
