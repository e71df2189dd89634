import { resolve } from "node:path";
import { UserError } from "../base/errors.ts";
import { kindOf, relativePosix } from "../base/paths.ts";
import type { SiteTest } from "../model/test.ts";
import { findProjectDir, profileCombinations } from "../project/config.ts";
import { readSchedule, releaseMoments } from "../project/schedule/mod.ts";

export interface SiteSelection {
  profiles: string[];
  allProfiles?: boolean;
  at?: string;
  timeline?: boolean;
  outputDir?: string;
  browser?: boolean;
}

function timelineOf(dir: string, profiles: string[]): string[] {
  const schedule = readSchedule(dir, { profiles });
  const moments = schedule ? releaseMoments(schedule) : [];
  if (moments.length > 0) return moments;
  throw new UserError("Cannot use --timeline: the site has no schedule with a release date", {
    fix: "Leave out --timeline, or add a _schedule.yml.",
  });
}

/** One test of a site for each set of profiles and each moment asked for. */
export function siteTests(given: string, selection: SiteSelection, cwd: string): SiteTest[] {
  const start = resolve(cwd, given);
  const path = kindOf(start) && findProjectDir(start);
  if (!path) {
    const why = kindOf(start) ? "there is no _quarto.yml in it or above it" : "it does not exist";
    throw new UserError(`Cannot check the site in "${given}": ${why}`, {
      fix: "Name the folder that holds the site's _quarto.yml.",
    });
  }
  const file = relativePosix(cwd, path);
  const outputDir = selection.outputDir === undefined
    ? undefined
    : resolve(cwd, selection.outputDir);
  const combinations = selection.allProfiles ? profileCombinations(path) : [[]];
  const grouped = new Set(combinations.flat());
  const asked = selection.profiles.filter((name) => !grouped.has(name));
  return combinations.flatMap((combination) => {
    const profiles = [...combination, ...asked];
    const moments = selection.timeline ? timelineOf(path, profiles) : [selection.at];
    return moments.map((at): SiteTest => {
      const how = ["site", profiles.length > 0 && `as ${profiles}`, at && `at ${at}`];
      const name = `${file} (${how.filter(Boolean).join(" ")})`;
      const { browser } = selection;
      return { kind: "site", name, file, path, findings: [], profiles, at, outputDir, browser };
    });
  });
}
