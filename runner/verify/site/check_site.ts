import { resolve } from "node:path";
import { UserError } from "../../base/errors.ts";
import { kindOf, relativePosix } from "../../base/paths.ts";
import { someOf } from "../../base/phrases.ts";
import { type Finding, findingFrom } from "../../model/finding.ts";
import type { SiteSummary } from "../../model/report.ts";
import { findingOf, type Violation } from "../../model/rule.ts";
import type { DraftCause } from "../../project/drafts.ts";
import { metadataFilesOf } from "../../project/layers.ts";
import {
  readSchedule,
  type Schedule,
  scheduleAt,
  type ScheduleState,
} from "../../project/schedule/mod.ts";
import { readSite, type Site } from "../../project/site.ts";
import { translatedInto } from "../../project/translations.ts";
import { checkSchedule } from "../schedule/check_schedule.ts";
import { fixText } from "./advice.ts";
import { draftPhrasesOf, matchesIn, type TextMatch } from "./drafts/draft_phrases.ts";
import { type Inspection, inspectionOf, type WholeRender } from "./inspection.ts";
import { nothingToCheck } from "./nothing_to_check.ts";
import { readOutput, readOutputTree } from "./output/read_output.ts";
import { RULES } from "./rules/table.ts";
import { summaryOf } from "./summary.ts";
import { readSwitches } from "./switches.ts";

export interface SiteRequest {
  projectDir: string;
  profiles: string[];
  /** The moment to check the schedule at, as the user wrote it. */
  at?: string;
  /** The clock, in ISO 8601. */
  now: string;
  /** More pages to treat as drafts, by source. */
  hidden?: ReadonlyMap<string, DraftCause>;
  /** The names of the rules to apply. Without it, all are. */
  rules?: readonly string[];
  /** The output folder, if it is not the one in the project's settings. */
  outputDir?: string;
  /** The render of the whole project that has just made the output, if there was one. */
  render?: WholeRender;
  browser?: Inspection["browser"];
}

export interface SiteVerdict {
  findings: Finding[];
  site: SiteSummary;
  /** What was seen, for checks that ask more. Absent when nothing could be checked. */
  inspection?: Inspection;
}

function hiddenBy(state?: ScheduleState): [string, DraftCause][] {
  return [...state?.pages.values() ?? []].filter(({ live }) => !live)
    .map(({ page, reason, file, line }) => [page, { reason, file, line }]);
}

/** A script may write such a file during a render, with settings that cannot be seen here. */
function absentSettings({ config, generated }: Site): string[] {
  return metadataFilesOf(config.data, config.dir).filter((path) => !kindOf(path))
    .map((path) => relativePosix(config.dir, path)).filter((name) => !generated.has(name))
    .map((name) => `The settings in ${name}: \`metadata-files\` names it, but it does not exist`);
}

function translations({ config, pages }: Site): string[] {
  const placed = new Set([...pages.values()].map(({ language }) => language));
  return translatedInto(config).flatMap((language) => {
    if (placed.has(language)) return `The listings and indexes of the translation in ${language}/`;
    return config.type !== "book" ? [] : `The translation in ${language}/: it is not in the ` +
      "output. Render the book with babelquarto, and check it with --no-render";
  });
}

async function runRules(inspection: Inspection, rules: readonly string[]): Promise<Violation[]> {
  const faults: Violation[][] = [inspection.site.faults, inspection.output.faults];
  const chosen = Object.entries(RULES).filter(([name]) => rules.includes(name));
  for (const find of new Set(chosen.flatMap(([, { find }]) => find ?? []))) {
    faults.push(await find(inspection));
  }
  return faults.flat();
}

/** A site's sources, with the pages that its schedule hides at the requested moment as drafts. */
export function readScheduledSite(
  request: SiteRequest,
): { site: Site; schedule?: Schedule; state?: ScheduleState } {
  const projectDir = resolve(request.projectDir);
  const schedule = readSchedule(projectDir, request);
  const state = schedule && scheduleAt(schedule, request);
  const hidden = new Map([...request.hidden ?? [], ...hiddenBy(state)]);
  const { profiles, outputDir } = request;
  const site = readSite(projectDir, profiles, { generated: state?.files, hidden, outputDir });
  return { site, schedule, state };
}

async function inspect(request: SiteRequest): Promise<SiteVerdict> {
  const { outputDir, render, rules = Object.keys(RULES) } = request;
  const { site, schedule, state } = readScheduledSite(request);
  const levelOf = readSwitches(site.config);
  const files = readOutputTree(site.config);
  const fatal = nothingToCheck(site, files, outputDir !== undefined);
  if (fatal.length > 0) {
    return unchecked([...fatal, ...site.faults.map((fault) => findingOf(RULES, fault))]);
  }

  const draftPhrases = draftPhrasesOf(site, files);
  const inPages: TextMatch[] = [];
  const output = readOutput(site.config, files, (path, text) => {
    for (const match of matchesIn(draftPhrases, path, text)) inPages.push(match);
  });
  const notes = new Set([...absentSettings(site), ...translations(site)]);
  const inspection = inspectionOf({
    site,
    output,
    render,
    browser: request.browser,
    time: state?.time ?? Date.parse(request.now),
    scheduled: schedule && state && { schedule, state },
    draftText: { draftPhrases, inPages },
    note: (text) => notes.add(text),
  });
  const violations = await runRules(inspection, rules);
  const { ofSchedule, ofOutput } = checkSchedule(inspection, request, violations);
  const all = [
    ...ofSchedule,
    ...ofOutput.map((each) => findingOf(RULES, { ...each, fix: fixText(inspection, each) })),
  ].filter(({ rule }) => rules.includes(rule));
  if (request.at !== undefined && !schedule) {
    notes.add(`The moment ${request.at}: the site has no schedule`);
  }
  const switchedOff = all.filter((finding) => levelOf(finding) === "off");
  for (const [rule, off] of Map.groupBy(switchedOff, ({ rule }) => rule)) {
    notes.add(`${rule}: switched off for ${someOf([...new Set(off.map(({ page }) => page))], 10)}`);
  }
  const graded = all.flatMap((finding): Finding[] => {
    const severity = levelOf(finding);
    return severity === "off" ? [] : [{ ...finding, severity }];
  });
  const findings = [...Map.groupBy(graded, ({ page }) => page).values()].flat();
  return {
    findings,
    site: {
      ...summaryOf(inspection, findings),
      unchecked: [...notes],
      schedule: state && { at: state.at, docs: state.rows },
    },
    inspection,
  };
}

function unchecked(findings: Finding[]): SiteVerdict {
  return { findings, site: { places: [], pages: [], unchecked: ["Everything: see the error"] } };
}

/** Checks that a rendered site matches its sources. It changes no file. */
export async function checkSite(request: SiteRequest): Promise<SiteVerdict> {
  try {
    return await inspect(request);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return unchecked([{ ...findingFrom(error, "site-config"), page: error.file ?? "_quarto.yml" }]);
  }
}
