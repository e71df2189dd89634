import { join, posix } from "node:path";
import { kindOf } from "../../base/paths.ts";
import { someOf } from "../../base/phrases.ts";
import { isMapping } from "../../base/plain_data.ts";
import { readYaml } from "../../base/yaml_source.ts";
import { findingFrom } from "../../model/finding.ts";
import type { Violation } from "../../model/rule.ts";
import { DRAFT_LIST, generatedPath } from "../../project/schedule/generated_files.ts";
import type { Schedule } from "../../project/schedule/schedule.ts";
import { advisedStep } from "../../project/steps.ts";
import type { Inspection } from "../site/inspection.ts";

const RULE = "schedule-kept-files";
const MOST_NAMED = 5;

type Spell = (href: string) => string;

/** The pages and sections that a generated file names, in order. Its other values vary by version. */
function mentions(data: unknown, spell: Spell): string[] {
  if (Array.isArray(data)) return data.flatMap((item) => mentions(item, spell));
  if (!isMapping(data)) return [];
  const { href, path, section, draft, drafts } = data;
  return [
    ...typeof section === "string" ? [`the section "${section}"`] : [],
    ...typeof href === "string" ? [spell(href) + (draft === true ? " as a draft" : "")] : [],
    ...typeof path === "string" ? [spell(path.replace(/^(\.\.\/)+/, ""))] : [],
    ...Array.isArray(drafts) ? drafts.filter((each) => typeof each === "string").map(spell) : [],
    ...Object.keys(data).sort().flatMap((key) => mentions(data[key], spell)),
  ];
}

/** How a kept file differs, as the end of a sentence, and the names in that sentence. */
function difference(
  kept: string[],
  meant: string[],
  isOrdered: boolean,
): { id: string; how: string; names: string[] } | undefined {
  const lacked = [...new Set(meant).difference(new Set(kept))];
  const extra = [...new Set(kept).difference(new Set(meant))];
  const names = [lacked, extra].flatMap((each) => each.slice(0, MOST_NAMED));
  const how = [
    ...lacked.length > 0 ? [`lacks ${someOf(lacked, MOST_NAMED)}`] : [],
    ...extra.length > 0 ? [`has ${someOf(extra, MOST_NAMED)}`] : [],
  ].join(", and ");
  if (how) return { id: lacked.length > 0 ? "file-lacks" : "file-has", how, names };
  const isReordered = isOrdered && kept.join() !== meant.join();
  return isReordered ? { id: "file-order", how: "is in another order", names } : undefined;
}

function keptFault(schedule: Schedule, file: string, meant: unknown, spell: Spell): Violation[] {
  const path = join(schedule.projectDir, file);
  const isDraftList = file === generatedPath(schedule, DRAFT_LIST);
  // With nothing to write it again, this is the list that the next render will obey.
  const isMinor = !isDraftList || schedule.applier !== "unknown";
  const step = advisedStep(schedule.projectDir, "schedule --apply");
  const fix = `Run \`${step}\`, or render with that as a \`pre-render\` step.`;
  try {
    const kept = kindOf(path) ? readYaml(path, file).data : undefined;
    const found = difference(mentions(kept, spell), mentions(meant, spell), !isDraftList);
    if (!found) return [];
    const name = posix.basename(file);
    const subject = [name, ...found.names].join(", ");
    const message = `The kept ${name} differs from the schedule: it ${found.how}`;
    return [{
      rule: RULE,
      id: found.id,
      subject,
      isMinor,
      message,
      fix,
      page: file,
      file,
      line: 1,
    }];
  } catch (error) {
    return [{
      ...findingFrom(error, RULE),
      id: "unreadable",
      subject: file,
      isMinor,
      fix,
      page: file,
    }];
  }
}

/** Compares the generated files, where `debug: true` or `--apply` left them, with the schedule. */
export function keptFileFaults({ scheduled }: Inspection): Violation[] {
  if (!scheduled) return [];
  const { schedule, state } = scheduled;
  if (!kindOf(join(schedule.projectDir, generatedPath(schedule, DRAFT_LIST)))) return [];
  const sources = new Map(
    schedule.docs.map(({ href, target }) => [href, target.kind === "page" ? target.onDisk : href]),
  );
  const spell: Spell = (href) => sources.get(href) ?? href;
  return [...state.files].flatMap(([file, meant]) => keptFault(schedule, file, meant, spell));
}
