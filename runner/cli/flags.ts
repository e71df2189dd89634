import { homedir } from "node:os";
import { resolve } from "node:path";
import { InvalidArgumentError, Option } from "commander";
import { type Host, isSet } from "../base/host.ts";
import { profileNames } from "../project/profiles.ts";
import { type ReporterChoice, REPORTERS } from "../report/choices.ts";
import { DEFAULT_SETTINGS, type Settings } from "../run/settings.ts";

/** The flags of all commands, as commander hands them over. */
export interface Flags extends Partial<Omit<Settings, "profiles" | "timeoutSeconds" | "quarto">> {
  quarto?: string[];
  timeout?: number;
  profile?: string[];
  reporter?: ReporterChoice[];
  filter?: string[];
  failed?: boolean;
  projectFormats?: boolean;
  changed?: string;
  watch?: boolean;
  shard?: string;
  timingFile?: string;
  updateTiming?: boolean;
  dryRun?: boolean;
  jsonForCi?: boolean;
  matrix?: boolean;
  allProfiles?: boolean;
  timeline?: boolean;
  outputDir?: string;
  browser?: boolean;
  baseline?: string | boolean;
  updateBaseline?: boolean;
  next?: boolean;
  apply?: boolean;
  unlink?: boolean;
}

function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    // `-n=4` reaches us as "=4".
    const number = /^=?\d+$/.test(text) ? Number(text.replace("=", "")) : -1;
    if (number >= least) return number;
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds above 0.");
}

function profiles(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...profileNames(text)];
}

/** No shell expands a `~` after `=`, or in the settings. */
function quartos(text: string, earlier: string[] = []): string[] {
  return [...earlier, text.replace(/^~(?=[\\/])/, homedir)];
}

function reporter(text: string, earlier: ReporterChoice[] = []): ReporterChoice[] {
  const [name, ...rest] = text.split(":");
  if (REPORTERS.includes(name)) return [...earlier, { name, file: rest.join(":") || undefined }];
  throw new InvalidArgumentError(`The reporters are ${REPORTERS.join(", ")}.`);
}

function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function denoFlag(text: string, earlier: string[] = []): string[] {
  if (/^-\S*(?:=|$)/.test(text)) return [...earlier, text];
  throw new InvalidArgumentError("Give one flag at a time, as --NAME or --NAME=VALUE.");
}

function variable(text: string, earlier?: Record<string, string>): Record<string, string> {
  const [, name, value] = /^([^\s=]+)=([^]*)$/.exec(text) ?? [];
  if (name) return { ...earlier, [name]: value };
  throw new InvalidArgumentError("Give each variable as NAME=VALUE.");
}

const flag = (names: string, help: string): Option => new Option(names, help);

/** Each flag is a function that makes a new `Option`, since commander keeps state in them. */
export const FLAG = {
  workers: () =>
    flag(
      "-n, --workers <N>",
      "the number of workers, or of buckets in a plan (default: one per core)",
    )
      .argParser(wholeNumber(1)),
  renderer: () =>
    flag("--renderer <NAME>", "what to render with").choices(["auto", "quarto", "pandoc"]),
  quarto: () =>
    flag(
      "--quarto <PATH>",
      "the Quarto to use (else QUARTO_PATH, then PATH); repeat it to test each",
    ).argParser(quartos),
  render: () => flag("--no-render", "check the output that is already there"),
  execute: () =>
    flag("--execute", "run notebooks, in place of using their saved outputs").conflicts("render"),
  cold: () => flag("--cold", "start a new Quarto process for each render"),
  cache: () => flag("--cache", "skip renders whose inputs have not changed"),
  inPlace: () => flag("--in-place", "render in your own folder, not in a temporary copy"),
  link: () =>
    flag("--link <PATH>", "link PATH into the sandbox instead of copying it; repeatable")
      .argParser(repeated),
  profile: () => flag("--profile <A,B>", "Quarto profiles").argParser(profiles),
  at: () => flag("--at <TIME>", "apply the schedule as of TIME, instead of draft-after"),
  trace: () => flag("--trace", "pass --trace to Quarto"),
  filter: () =>
    flag("--filter <TEXT>", "only tests whose name has TEXT, or matches /REGEX/; repeatable")
      .argParser(repeated),
  failed: () => flag("--failed", "only the tests that failed last time"),
  changed: () =>
    flag("--changed <REF>", "only tests that changes since REF affect; alone, since HEAD"),
  projectFormats: () =>
    flag("--project-formats", "test a document that names no format in its project's formats"),
  watch: () => flag("--watch", "run the affected tests again on each save").conflicts("inPlace"),
  shard: () =>
    flag("--shard <I/N>", "split the tests into N parts, and run part I").conflicts("watch"),
  strict: () => flag("--strict", "treat warnings as errors"),
  baseline: () => flag("--baseline [FILE]", "fail only on findings that are not recorded in FILE"),
  updateBaseline: () =>
    flag("--update-baseline", "record the findings (default: in quarto-smoke-baseline.json)")
      .conflicts("watch"),
  timeout: () => flag("--timeout <SECONDS>", "the time that each test may take").argParser(seconds),
  retries: () =>
    flag("--retries <N>", "try a failed test N more times; a later pass is flaky")
      .argParser(wholeNumber(0)),
  failFast: () => flag("--fail-fast", "stop at the first failure"),
  updateSnapshots: () =>
    flag("--update-snapshots", "write the snapshots that are missing or differ"),
  skipSnapshots: () =>
    flag("--skip-snapshots", "skip snapshot checks, such as on a pre-release of Quarto").conflicts(
      "updateSnapshots",
    ),
  inspectBrk: () => flag("--inspect-brk", "make each suite wait for a debugger"),
  suiteDeno: () => flag("--suite-deno <PATH>", "the Deno that runs suites"),
  suiteImportMap: () => flag("--suite-import-map <FILE>", "the import map of suites"),
  suiteFlag: () =>
    flag("--suite-flag <FLAG>", "a flag for `deno test`; repeatable").argParser(denoFlag),
  suiteEnv: () =>
    flag("--suite-env <NAME=VALUE>", "a variable for suites; repeatable").argParser(variable),
  serialSuites: () => flag("--serial-suites", "run each suite alone, after the documents"),
  allowAllSkipped: () => flag("--allow-all-skipped", "exit 0 when every test is skipped"),
  reporter: () =>
    flag("--reporter <NAME[:FILE]>", `${REPORTERS.join(", ")}; repeatable`).argParser(reporter),
  verbose: () => flag("--verbose", "show each test's log"),
  keepOutputs: () => flag("-k, --keep-outputs", "keep what was rendered, and say where"),
  timingFile: () => flag("--timing-file <FILE>", "where timings are kept (default: timing.txt)"),
  updateTiming: () => flag("--update-timing", "record timings in the timing file"),
  dryRun: () =>
    flag("--dry-run", "print the buckets with their timings").conflicts(["jsonForCi", "matrix"]),
  jsonForCi: () => flag("--json-for-ci", "print the buckets as lists of names").conflicts("matrix"),
  matrix: () => flag("--matrix", "print a GitHub Actions matrix of shards"),
  allProfiles: () => flag("--all-profiles", "check each member of each profile group"),
  timeline: () =>
    flag("--timeline", "render and check as of every release date").conflicts(["at", "render"]),
  outputDir: () =>
    flag("--output-dir <DIR>", "check the output in DIR, such as gh-pages; renders nothing")
      .conflicts(["timeline", "allProfiles"]),
  browser: () => flag("--browser", "also load each page in Chrome, Chromium or Edge"),
  listRemovals: () => flag("--dry-run", "list what would be removed, and change nothing"),
  unlink: () => flag("--unlink", "turn links to hidden pages into plain text"),
  next: () => flag("--next", "print only the next change, in UTC").conflicts("apply"),
  apply: () => flag("--apply", "write the files that a render needs"),
} satisfies Record<string, () => Option>;

export function settingsOf(flags: Flags, { cwd, env }: Host): Settings {
  return {
    ...DEFAULT_SETTINGS,
    keepOutputs: isSet(env.QUARTO_TEST_KEEP_OUTPUTS),
    verbose: isSet(env.QUARTO_TEST_VERBOSE),
    ...flags,
    quarto: flags.quarto?.[0],
    workers: flags.inspectBrk ? 1 : flags.workers ?? navigator.hardwareConcurrency,
    cache: Boolean(flags.cache || flags.watch),
    timeoutSeconds: flags.timeout,
    link: flags.link?.map((path) => resolve(cwd, path)) ?? [],
    suiteDeno: flags.suiteDeno && resolve(cwd, flags.suiteDeno),
    suiteImportMap: flags.suiteImportMap && resolve(cwd, flags.suiteImportMap),
    profiles: flags.profile ?? profileNames(env.QUARTO_PROFILE),
  };
}
