import { realpathSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { Host } from "../base/host.ts";
import { kindOf } from "../base/paths.ts";
import { siteTests } from "../discover/site_tests.ts";
import { guardSite } from "../guard/guard_site.ts";
import { occasionOf } from "../guard/occasion.ts";
import { type Finding, graded, hasErrors } from "../model/finding.ts";
import type { TestResult } from "../model/report.ts";
import type { SiteTest } from "../model/test.ts";
import { readProjectConfig } from "../project/config.ts";
import { profileNames } from "../project/profiles.ts";
import { AT_VARIABLE } from "../project/schedule/pin_schedule.ts";
import { openBaseline } from "../run/baseline/baseline.ts";
import { blankResult } from "../run/result.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import type { SiteRequest } from "../verify/site/check_site.ts";
import { baselineRequest } from "./baseline.ts";
import { EXIT } from "./exit_status.ts";
import type { Flags } from "./flags.ts";
import { chooseReporters } from "./reporters.ts";

/** What Quarto says of the render that has just ended outranks flags, which may be defaults. */
function requestFor(dir: string, flags: Flags, { env, cwd, now }: Host): SiteRequest {
  const projectDir = realpathSync(dir);
  const rendered = env.QUARTO_PROJECT_DIR || cwd;
  const request = {
    projectDir,
    profiles: flags.profile ?? profileNames(env.QUARTO_PROFILE),
    at: flags.at ?? (env[AT_VARIABLE] || undefined),
    now: now().toISOString(),
  };
  const isStep = env.QUARTO_PROJECT_OUTPUT_DIR && kindOf(rendered) &&
    realpathSync(rendered) === projectDir;
  if (!isStep) return request;
  return {
    ...request,
    profiles: profileNames(env.QUARTO_PROFILE),
    outputDir: resolve(
      projectDir,
      relative(rendered, resolve(rendered, env.QUARTO_PROJECT_OUTPUT_DIR)),
    ),
    render: { log: [] },
  };
}

/** After the project, a test renders its own document, and must find that even if it is hidden. */
function sparedOutputs({ projectDir }: SiteRequest, { env }: Host): string[] {
  const files = env.QUARTO_PROJECT_RENDER_ALL ? "" : env.QUARTO_PROJECT_OUTPUT_FILES ?? "";
  return files.split("\n").map((file) => resolve(projectDir, file).normalize());
}

/** `site` names no profile where Quarto tells us of the project's default ones, so both may be on record. */
function knownAmong(findings: Finding[], test: SiteTest, flags: Flags, host: Host): Finding[] {
  const asked = baselineRequest(flags, [test], host);
  if (!asked) return [];
  const isDefault = `${readProjectConfig(test.path, []).profiles}` === `${test.profiles}`;
  const tests = isDefault ? [test, { ...test, profiles: [] }] : [test];
  const baseline = openBaseline(asked, tests, { ...DEFAULT_SETTINGS, render: false });
  return [...new Set(tests.flatMap((each) => baseline.knownAmong(findings, each, { findings })))];
}

/** Takes what is hidden out of a site's output, checks the rest, and returns the exit status. */
export async function guardCommand(
  dir: string,
  flags: Flags,
  host: Host,
): Promise<number> {
  const occasion = occasionOf(host);
  const [site] = siteTests(dir, { profiles: [] }, host.cwd);
  const request = requestFor(site.path, flags, host);
  const { dryRun, unlink, strict = false } = flags;
  if (occasion === "test") {
    const spared = sparedOutputs(request, host);
    await guardSite(request, { dryRun, unlink, spared, say: (line) => host.out(`${line}\n`) });
    return EXIT.passed;
  }
  const emit = await chooseReporters(flags.reporter ?? [], host, { verbose: false });
  emit({ type: "start", tests: 1, summary: "the guard" });
  const say = (message: string): void => emit({ type: "note", message });
  const verdict = await guardSite(request, { dryRun, unlink, say });
  const isListing = dryRun && verdict.inspection;
  const test = {
    ...site,
    name: `${site.file} (guard)`,
    profiles: request.profiles,
    at: request.at,
  };
  const found = verdict.findings.filter(({ rule }) =>
    !isListing && !(occasion === "one-format" && rule === "page-missing") &&
    !(unlink && rule === "schedule-closing-link")
  );
  const known = verdict.inspection ? knownAmong(found, test, flags, host) : [];
  const findings = graded(found.filter((each) => !known.includes(each)), strict);
  const result: TestResult = {
    ...blankResult(test, host.cwd),
    status: isListing ? "listed" : hasErrors(findings) ? "failed" : "passed",
    seconds: (host.now().getTime() - Date.parse(request.now)) / 1000,
    findings,
    known: known.length > 0 ? known : undefined,
    site: isListing ? undefined : verdict.site,
  };
  emit({ type: "test-end", result });
  const { seconds } = result;
  emit({ type: "end", report: { version: 1, startedAt: request.now, seconds, tests: [result] } });
  return result.status === "failed" ? EXIT.failed : EXIT.passed;
}
