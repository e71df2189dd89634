import type { Host } from "../base/host.ts";
import { DEFAULT_OPTIONS } from "../discover/spec/run_options.ts";
import type { DocumentTest } from "../model/test.ts";
import { findProjectDir } from "../project/config.ts";
import { readSources, type RunContext } from "../run/context.ts";
import { startEngine } from "../run/engine.ts";
import type { Settings } from "../run/settings.ts";

const ONE_WORKER: Settings = {
  workers: 1,
  renderer: "auto",
  render: true,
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
  retries: 0,
  profiles: [],
};

/** A context for renders that belong to no run. The caller closes its engine. */
export async function standaloneContext(
  chosen: Partial<Settings>,
  caller: Host,
  note: (message: string) => void = () => {},
): Promise<RunContext> {
  const settings = { ...ONE_WORKER, ...chosen };
  const engine = await startEngine(settings, caller, note);
  const [now, { signal }] = [caller.now().toISOString(), new AbortController()];
  return { ...readSources([]), settings, engine, host: engine.host, now, signal, note };
}

/** A document as a test with no expectations, which is enough to set a stage for it. */
export function bareTest(path: string, format: string): DocumentTest {
  return {
    ...DEFAULT_OPTIONS,
    kind: "document",
    name: path,
    file: path,
    path,
    format,
    projectDir: findProjectDir(path),
    findings: [],
    expectations: [],
    cleanup: [],
  };
}
