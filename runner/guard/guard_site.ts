import { join } from "node:path";
import { kindOf, relativePosix } from "../base/paths.ts";
import { count } from "../base/phrases.ts";
import { DAYS_KEPT } from "../project/removed_files.ts";
import { checkSite, type SiteRequest, type SiteVerdict } from "../verify/site/check_site.ts";
import { knownLeaks } from "../verify/site/drafts/known_leaks.ts";
import type { Leak } from "../verify/site/drafts/leak.ts";
import type { Inspection } from "../verify/site/inspection.ts";
import { whyNotOnlyOutput } from "../verify/site/output_folder.ts";
import { deleteExpired, type Keeper, keeperFor } from "./kept_files.ts";
import { carryOut, clearHalfWritten, planRemovals, type Removal } from "./remove_leaks.ts";
import { planUnlinking } from "./unlink.ts";

export interface GuardOptions {
  dryRun?: boolean;
  /** Turn published pages' links to hidden pages into plain text. */
  unlink?: boolean;
  /** Outputs, by absolute path, whose pages keep all their files. */
  spared?: string[];
  /** Hears of each removal as it is made, so that a later failure loses none. */
  say(line: string): void;
}

/** The guard acts only on what a finding reports, so a rule that is off for a page spares it. */
function reportedLeaks(
  inspection: Inspection,
  { findings }: SiteVerdict,
  spared: string[],
): Leak[] {
  const reported = new Set(
    findings.map(({ page, rule }) => `${page} ${rule === "schedule-early" ? "draft-page" : rule}`),
  );
  const isReported = ({ draft, rule }: Leak): boolean =>
    reported.has(`${draft.source} ${rule}`) &&
    !draft.outputs.some(({ path }) =>
      spared.includes(join(inspection.site.config.outputDir, path))
    );
  const leaks = knownLeaks(inspection);
  // A page that is spared keeps even the files that it shares with other hidden pages.
  const kept = new Set(
    leaks.filter((leak) => leak.removable === "file" && !isReported(leak)).map(({ path }) => path),
  );
  return leaks.filter((leak) => isReported(leak) && !kept.has(leak.path));
}

function planOf(inspection: Inspection, verdict: SiteVerdict, options: GuardOptions): Removal[] {
  const leaks = reportedLeaks(inspection, verdict, options.spared ?? []);
  const edits = options.unlink ? planUnlinking(inspection, leaks) : [];
  const edited = new Set(edits.map(({ path }) => path));
  // A feed that loses both links and items is changed in two rounds.
  const removable = leaks.filter(({ removable, path }) =>
    removable !== undefined && (options.dryRun || !edited.has(path))
  );
  return [...edits, ...planRemovals(inspection, removable)];
}

function describe({ output }: Inspection, removal: Removal): string {
  const drafts = [...new Set(removal.drafts)];
  const why = drafts.length > 1
    ? `${drafts.map(({ source }) => source).join(", ")} are hidden`
    : `${drafts[0].source} is ${drafts[0].draft!.reason}`;
  const part = removal.part ? `${count(removal.drafts.length, removal.part)} from ` : "";
  return `${part}${output.nameOf(removal.path)}: ${why}`;
}

/** One removal can free another, so this goes on until a check finds nothing more to remove. */
async function removeAll(
  request: SiteRequest,
  options: GuardOptions,
  keeper: Keeper,
): Promise<SiteVerdict> {
  const { dryRun, say } = options;
  const verdict = await checkSite(request);
  const { inspection } = verdict;
  if (!inspection) return verdict;
  const obstacle = whyNotOnlyOutput(inspection.site);
  if (obstacle) {
    say(`The output is only checked, and nothing is removed, because ${obstacle}`);
    return verdict;
  }
  if (!dryRun && clearHalfWritten(inspection)) return removeAll(request, options, keeper);
  const removals = planOf(inspection, verdict, options);
  for (const removal of removals) {
    if (!dryRun) carryOut(inspection, removal, keeper);
    say(`${dryRun ? "Would remove" : "Removed"} ${describe(inspection, removal)}`);
  }
  if (dryRun && removals.length === 0) say("There is nothing to remove");
  return dryRun || removals.length === 0 ? verdict : removeAll(request, options, keeper);
}

/** Takes what is hidden out of a site's output, and returns the verdict on what is left. */
export async function guardSite(request: SiteRequest, options: GuardOptions): Promise<SiteVerdict> {
  const { projectDir, now } = request;
  const keeper = keeperFor(projectDir, now);
  const verdict = await removeAll(request, options, keeper);
  if (!options.dryRun) deleteExpired(projectDir, now);
  const outputDir = verdict.inspection?.site.config.outputDir;
  if (outputDir && kindOf(join(projectDir, keeper.folder))) {
    options.say(
      `These files are kept for ${DAYS_KEPT} days. To get one back, copy it from ` +
        `${keeper.folder}/ to the same path under ${relativePosix(projectDir, outputDir)}/`,
    );
  }
  return verdict;
}
