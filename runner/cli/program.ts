import { resolve } from "node:path";
import { Command, CommanderError } from "commander";
import type { Host } from "../base/host.ts";
import { VERSION } from "../base/version.ts";
import { applyDefaults } from "./defaults.ts";
import { EXIT } from "./exit_status.ts";
import { FLAG, type Flags } from "./flags.ts";

type FlagName = keyof typeof FLAG;

/** A command's module loads only when it is called, which keeps start-up short. */
interface CommandRow {
  usage: string;
  summary: string;
  /** By the heading that `--help` shows them under. */
  flags: Record<string, FlagName[]>;
  examples: string[];
  /** Whether to do nothing. It is asked first, so that a bad setting cannot fail such a call. */
  standsAside?(host: Host): Promise<boolean>;
  run(paths: string[], flags: Flags, host: Host): Promise<number>;
}

const RENDERING: FlagName[] = [
  "renderer",
  "quarto",
  "render",
  "profile",
  "at",
  "execute",
  "cold",
  "cache",
  "inPlace",
  "link",
  "trace",
];
const RUNNING: FlagName[] = ["workers", "strict", "timeout", "retries", "failFast", "watch"];
const BASELINE: FlagName[] = ["baseline", "updateBaseline"];
const REPORTING: FlagName[] = ["reporter", "verbose", "keepOutputs"];

const COMMANDS: CommandRow[] = [{
  usage: "run [PATH...]",
  summary: "render documents and run suites, and check them (the default command)",
  flags: {
    Choosing: ["filter", "failed", "changed", "shard", "projectFormats"],
    Rendering: RENDERING,
    Running: [...RUNNING, ...BASELINE, "updateSnapshots", "skipSnapshots", "allowAllSkipped"],
    Suites: ["suiteDeno", "suiteImportMap", "suiteFlag", "suiteEnv", "serialSuites", "inspectBrk"],
    Reporting: REPORTING,
    Planning: ["timingFile", "updateTiming", "dryRun", "jsonForCi", "matrix"],
  },
  examples: ["docs/smoke-all", "'tests/**/*.qmd' --watch", "--changed=origin/main --shard=2/4"],
  run: async (...call) => (await import("./run_command.ts")).runCommand(...call),
}, {
  usage: "list [PATH...]",
  summary: "validate every spec and list the tests, rendering nothing",
  flags: {
    Options: [
      "filter",
      "failed",
      "changed",
      "shard",
      "projectFormats",
      "timingFile",
      "quarto",
      "profile",
      "strict",
      "reporter",
    ],
  },
  examples: ["list", "list tests --changed=main"],
  run: async (...call) => (await import("./list_command.ts")).listCommand(...call),
}, {
  usage: "site [DIR]",
  summary: "render a website or book and check that it is ready to publish",
  flags: {
    Choosing: ["allProfiles", "timeline", "changed", "outputDir", "browser"],
    Rendering: RENDERING,
    Running: [...RUNNING, ...BASELINE],
    Reporting: REPORTING,
  },
  examples: ["site", "site blog --no-render", "site course --at=2027-02-01"],
  run: async ([dir = "."], ...call) =>
    (await import("./site_command.ts")).siteCommand(dir, ...call),
}, {
  usage: "schedule [DIR]",
  summary: "validate _schedule.yml and show what is live when",
  flags: { Options: ["at", "next", "apply", "profile", "strict", "reporter"] },
  examples: ["schedule", "schedule course --at=2027-02-01", "schedule --next"],
  standsAside: async ({ env }) =>
    Boolean(env[(await import("../project/schedule/applier.ts")).APPLIED_VARIABLE]),
  async run([dir = "."], flags, host) {
    const { scheduleCommand } = await import("./schedule_command.ts");
    const options = { ...flags, profiles: flags.profile ?? [], reporters: flags.reporter ?? [] };
    return scheduleCommand(dir, options, host);
  },
}, {
  usage: "guard [DIR]",
  summary: "as a post-render step, take hidden pages out of the output and check the site",
  flags: { Options: ["listRemovals", "unlink", "at", "profile", "strict", "baseline", "reporter"] },
  examples: ["guard --dry-run", "guard course"],
  standsAside: async (host) => (await import("../guard/occasion.ts")).standsAside(host),
  run: async ([dir = "."], ...call) =>
    (await import("./guard_command.ts")).guardCommand(dir, ...call),
}, {
  usage: "merge <REPORT...>",
  summary: "join shards' JSON reports into one report and one timing file",
  flags: { Options: ["timingFile", "updateTiming", "reporter", "verbose"] },
  examples: ["merge reports --reporter=html:report.html", "merge *.json --timing-file=timing.txt"],
  async run(paths, flags, host) {
    const { mergeCommand } = await import("./merge_command.ts");
    const { chooseReporters } = await import("./reporters.ts");
    const emit = await chooseReporters(flags.reporter ?? [], host, {
      verbose: flags.verbose ?? false,
    });
    const { timingFileIn } = await import("./timing_store.ts");
    const timingFile = flags.timingFile ?? timingFileIn(host.env) ??
      (flags.updateTiming ? "timing.txt" : undefined);
    return mergeCommand(paths, { timingFile }, emit, host);
  },
}, {
  usage: "init [DIR]",
  summary: "write a first test and a GitHub workflow, overwriting nothing",
  flags: {},
  examples: ["init"],
  run: async ([dir = "."], _, host) => (await import("./init_command.ts")).initCommand(dir, host),
}, {
  usage: "doctor [PATH...]",
  summary: "show which tools were found, and which tests need what is missing",
  flags: { Options: ["quarto"] },
  examples: ["doctor", "doctor tests"],
  run: async (...call) => (await import("./doctor_command.ts")).doctorCommand(...call),
}];

function examplesText(examples: string[]): string {
  return `\nExamples:\n${examples.map((example) => `  quarto-smoke ${example}`).join("\n")}`;
}

/** Reads the command line and runs the command. Returns the exit status. */
export async function runProgram(args: string[], host: Host): Promise<number> {
  let status: number = EXIT.passed;
  const program = new Command("quarto-smoke")
    .description("Tests Quarto documents, sites and schedules before you publish them.")
    .version(VERSION, "--version")
    .addHelpText("after", examplesText(["tests", "site", "run --help"]))
    .configureOutput({ writeOut: host.out, writeErr: host.err })
    .exitOverride();
  for (const row of COMMANDS) {
    const command = program.command(row.usage, { isDefault: row === COMMANDS[0] })
      .description(row.summary).addHelpText("after", examplesText(row.examples));
    for (const [heading, names] of Object.entries(row.flags)) {
      for (const name of names) command.addOption(FLAG[name]().helpGroup(`${heading}:`));
    }
    command.option("--no-defaults", "ignore the flags in the project's configuration");
    command.action(async () => {
      if (await row.standsAside?.(host)) return;
      const folder = row.usage.endsWith("[DIR]")
        ? resolve(host.cwd, command.args[0] ?? ".")
        : host.cwd;
      if (command.opts().defaults) applyDefaults(command, folder, host.cwd);
      status = await row.run(command.args, command.opts(), host);
    });
  }
  try {
    // `--changed` takes its value only after `=`, so that a path may follow it.
    const words = args.map((arg) => arg === "--changed" ? "--changed=HEAD" : arg);
    await program.parseAsync(words, { from: "user" });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? EXIT.passed : EXIT.unusable;
  }
}
