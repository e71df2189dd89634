import { join } from "node:path";
import { count } from "../base/phrases.ts";
import { checkSite, type SiteRequest, type SiteVerdict } from "../verify/site/check_site.ts";
import { knownLeaks } from "../verify/site/drafts/known_leaks.ts";
import type { Leak } from "../verify/site/drafts/leak.ts";
import type { Inspection } from "../verify/site/inspection.ts";
import { whyNotOnlyOutput } from "../verify/site/output_folder.ts";
import { carryOut, clearHalfWritten, planRemovals, type Removal } from "./remove_leaks.ts";

export interface GuardOptions {
  dryRun?: boolean;
  /** Outputs, by absolute path, whose pages keep all their files. */
  spared?: string[];
  /** Hears of each removal as it is made, so that a later failure loses none. */
  say(line: string): void;
}

/** Only what a finding reports is removed, so a rule that is switched off for a page spares it. */
function leaksToRemove(
  inspection: Inspection,
  { findings }: SiteVerdict,
  spared: string[],
): Leak[] {
  const reported = new Set(
    findings.map(({ page, rule }) => `${page} ${rule === "schedule-early" ? "draft-page" : rule}`),
  );
  return knownLeaks(inspection).filter(({ draft, rule, removable }) =>
    removable !== undefined && reported.has(`${draft.source} ${rule}`) &&
    !draft.outputs.some(({ path }) => spared.includes(join(inspection.site.config.outputDir, path)))
  );
}

function describe({ output }: Inspection, { path, leaks, rest }: Removal): string {
  const drafts = [...new Set(leaks.map(({ draft }) => draft))];
  const why = drafts.length > 1
    ? `${drafts.map(({ source }) => source).join(", ")} are hidden`
    : `${drafts[0].source} is ${drafts[0].draft!.reason}`;
  const part = rest ? `${count(leaks.length, "item")} from ` : "";
  return `${part}${output.nameOf(path)}: ${why}`;
}

/** Takes what is hidden out of a site's output, and returns the verdict on what is left. */
export async function guardSite(request: SiteRequest, options: GuardOptions): Promise<SiteVerdict> {
  const { dryRun, spared = [], say } = options;
  const verdict = await checkSite(request);
  const { inspection } = verdict;
  if (!inspection) return verdict;
  const obstacle = whyNotOnlyOutput(inspection.site);
  if (obstacle) {
    say(`The output is only checked, and nothing is removed, because ${obstacle}`);
    return verdict;
  }
  if (!dryRun && clearHalfWritten(inspection)) return guardSite(request, options);
  const removals = planRemovals(inspection, leaksToRemove(inspection, verdict, spared));
  for (const removal of removals) {
    if (!dryRun) carryOut(inspection, removal);
    say(`${dryRun ? "Would remove" : "Removed"} ${describe(inspection, removal)}`);
  }
  if (dryRun && removals.length === 0) say("There is nothing to remove");
  return dryRun || removals.length === 0 ? verdict : guardSite(request, options);
}
