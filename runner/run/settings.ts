import type { Test } from "../model/test.ts";

/** The settings of a run, read from its flags. */
export interface Settings {
  workers: number;
  renderer: "auto" | "quarto" | "pandoc";
  /** From `--quarto`; of several, the one that these workers use. */
  quarto?: string;
  render: boolean;
  /** Notebooks are run, in place of using their saved outputs. */
  execute: boolean;
  cold: boolean;
  cache: boolean;
  inPlace: boolean;
  /** From `--link`, as absolute paths. */
  link: string[];
  /** The folder with the run's locks, for a suite and for a second Quarto's workers. */
  locks?: string;
  keepOutputs: boolean;
  updateSnapshots: boolean;
  skipSnapshots?: boolean;
  /** In a suite, the newer Quarto of the run that writes its snapshots. */
  snapshotsBy?: string;
  strict: boolean;
  verbose: boolean;
  trace: boolean;
  inspectBrk: boolean;
  /** These override how suites are started. The paths are absolute. */
  suiteDeno?: string;
  suiteImportMap?: string;
  suiteFlag?: string[];
  suiteEnv?: Record<string, string>;
  serialSuites?: boolean;
  allowAllSkipped?: boolean;
  failFast: boolean;
  retries: number;
  timeoutSeconds?: number;
  profiles: string[];
  at?: string;
}

export const DEFAULT_SETTINGS: Settings = {
  workers: 1,
  renderer: "auto",
  render: true,
  retries: 0,
  profiles: [],
  link: [],
  execute: false,
  cold: false,
  cache: false,
  inPlace: false,
  keepOutputs: false,
  updateSnapshots: false,
  strict: false,
  verbose: false,
  trace: false,
  inspectBrk: false,
  failFast: false,
};

export function isRendered(test: Test, settings: Settings): boolean {
  return settings.render && (test.kind === "site" || (test.kind === "document" && test.render));
}

/** Whether a site may start from an earlier render: a cached one, or that of another date. */
export function reusesRenders(tests: Test[], settings: Settings): boolean {
  const sites = tests.filter((test) => test.kind === "site" && isRendered(test, settings));
  const isTimeline = new Set(sites.map((test) => test.kind === "site" && test.at)).size > 1;
  return sites.length > 0 && !settings.inPlace &&
    (settings.cache || (isTimeline && !settings.cold));
}

/** What a test's checks do with snapshots. Of several Quartos, only the newest may write them. */
export function snapshotSettings(
  { snapshotsBy }: Test,
  { updateSnapshots, skipSnapshots }: Settings,
): Pick<Settings, "updateSnapshots" | "skipSnapshots" | "snapshotsBy"> {
  return { updateSnapshots: updateSnapshots && !snapshotsBy, skipSnapshots, snapshotsBy };
}
