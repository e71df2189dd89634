import { dirname } from "node:path";
import { writeAtomically } from "../../base/atomic_write.ts";
import { UserError } from "../../base/errors.ts";
import { kindOf, relativePosix } from "../../base/paths.ts";
import type { Finding } from "../../model/finding.ts";
import type { BaselineEntry, Report } from "../../model/report.ts";
import type { Verdict } from "../../model/result.ts";
import type { Test } from "../../model/test.ts";
import { plainName } from "../../model/versions.ts";
import type { Settings } from "../settings.ts";
import { entryOf, isRecordable, matchEntries, unionOf } from "./entries.ts";
import { type BaselineSection, baselineText, readBaseline } from "./file.ts";

export interface BaselineRequest {
  /** Absolute, and as messages spell it. */
  path: string;
  name: string;
  isUpdate: boolean;
  isTimeline: boolean;
}

/** The known findings, for the length of one run. */
export interface Baseline {
  /** The findings of a test that the baseline has, and that therefore do not fail it. */
  knownAmong(findings: Finding[], test: Test, verdict: Verdict): Finding[];
  /** Adds to a report what was recorded and is no longer found. */
  withGone(report: Report): Report;
  /** Records what the run found. Returns how many findings the file then holds. */
  save(): number;
}

type Key = Omit<BaselineSection, "findings">;

interface Seen {
  entries: BaselineEntry[];
  /** Whether everything was checked. Only then is a finding that was not found gone. */
  isComplete: boolean;
}

function keyOf(test: Test, { path, isTimeline }: BaselineRequest, settings: Settings): Key {
  const isSite = test.kind === "site";
  const { profiles, at } = isSite ? test : settings;
  const name = relativePosix(dirname(path), test.path) +
    (isSite ? " (site)" : plainName(test.name, test.quarto?.label).slice(test.file.length)) +
    (profiles.length > 0 ? ` as ${profiles}` : "");
  const flags = [!settings.render && "--no-render", isTimeline ? "--timeline" : at && `--at=${at}`];
  return { test: name.normalize(), flags: flags.filter(Boolean).join(" ") };
}

function sectionOf(sections: BaselineSection[], { test, flags }: Key): BaselineSection | undefined {
  return sections.find((each) => each.test === test && each.flags === flags);
}

/** A test that was never recorded with these flags uses its entries for all other flags. */
function entriesFor(sections: BaselineSection[], key: Key): BaselineEntry[] {
  return sectionOf(sections, key)?.findings ??
    unionOf(sections.filter(({ test }) => test === key.test).map(({ findings }) => findings));
}

function readSections({ path, name, isUpdate }: BaselineRequest): BaselineSection[] {
  if (kindOf(path) === "file") return readBaseline(path, name);
  if (isUpdate && !kindOf(path)) return [];
  const [why, fix] = kindOf(path)
    ? ["it is a folder", "Name a file, or put --baseline after the paths."]
    : ["it does not exist", "Record it first, with --update-baseline."];
  throw new UserError(`Cannot read the baseline "${name}": ${why}`, { fix });
}

/** Throws a `UserError` if the file cannot be used, even when it is to be updated. */
export function openBaseline(
  request: BaselineRequest,
  tests: Test[],
  settings: Settings,
): Baseline {
  const recorded = readSections(request);
  const seen = new Map<Test, Seen>();
  const key = (test: Test): Key => keyOf(test, request, settings);
  /** The moments of a timeline, and the Quartos of a run, share one section. */
  const groups = (): (Key & Seen & { first: Test })[] =>
    [...Map.groupBy(tests, (test) => JSON.stringify(key(test))).values()].map((group) => ({
      ...key(group[0]),
      first: group[0],
      entries: unionOf(group.map((test) => seen.get(test)?.entries ?? [])),
      isComplete: group.every((test) => seen.get(test)?.isComplete),
    }));

  return {
    knownAmong(findings, test, { fault, skip, cases = [] }) {
      const recordable = fault ? [] : findings.filter(isRecordable);
      const entries = recordable.map((finding) => entryOf(finding, test));
      const isComplete = !fault && skip === undefined && recordable.length === findings.length &&
        cases.every(({ status }) => status !== "skipped");
      seen.set(test, { entries, isComplete });
      if (request.isUpdate) return recordable;
      const { known } = matchEntries(entries, entriesFor(recorded, key(test)));
      return recordable.filter((_, at) => known.has(entries[at]));
    },

    withGone(report) {
      const gone = new Map(
        groups().filter(({ isComplete }) => isComplete).map((group) => [
          group.first.name,
          matchEntries(group.entries, sectionOf(recorded, group)?.findings ?? []).unused,
        ]),
      );
      const tests = report.tests.map((result) =>
        gone.get(result.name)?.length ? { ...result, gone: gone.get(result.name) } : result
      );
      return { ...report, tests };
    },

    save() {
      // Another shard may have written since this run began.
      const sections = readSections(request);
      for (const { test, flags, entries, isComplete } of groups()) {
        const key = { test, flags };
        if (!isComplete && entries.length === 0) continue;
        const findings = isComplete ? entries : unionOf([entries, entriesFor(sections, key)]);
        const section = sectionOf(sections, key);
        if (section) section.findings = findings;
        else sections.push({ ...key, findings });
      }
      // An empty section is only needed to keep its test from using its sections for other flags.
      const withFindings = new Set(
        sections.flatMap(({ test, findings }) => findings[0] ? test : []),
      );
      const kept = sections.filter(({ test }) => withFindings.has(test));
      writeAtomically(request.path, baselineText(kept));
      return kept.flatMap(({ findings }) => findings).reduce((sum, { count }) => sum + count, 0);
    },
  };
}
