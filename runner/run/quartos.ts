import { realpathSync } from "node:fs";
import type { Host } from "../base/host.ts";
import { hasErrors } from "../model/finding.ts";
import type { Test } from "../model/test.ts";
import { compareVersions, type NamedQuarto, nameUnder } from "../model/versions.ts";
import { findQuarto } from "../render/tools.ts";
import type { Settings } from "./settings.ts";
import { readSources } from "./sources.ts";
import { versionReason } from "./version_skips.ts";
import { startWorkers, type Workers } from "./workers.ts";

async function versionOf(quarto: string, settings: Settings, host: Host): Promise<string> {
  const workers = await startWorkers({ ...settings, quarto }, host);
  await workers.close();
  return workers.version!;
}

/** The Quartos that `paths` name, oldest first. Empty unless at least two will render. */
export async function severalQuartos(
  paths: string[],
  settings: Settings,
  host: Host,
): Promise<NamedQuarto[]> {
  if (paths.length < 2 || !settings.render || settings.renderer === "pandoc") return [];
  const byProgram = Map.groupBy(paths, (path) => realpathSync(findQuarto(path, host)!));
  if (byProgram.size < 2) return [];
  const found = await Promise.all(
    [...byProgram.values()].map(async ([path]) => ({
      path,
      version: await versionOf(path, settings, host),
    })),
  );
  return found.sort((a, b) => compareVersions(a.version, b.version)).map((each, at) => {
    const earlier = found.slice(0, at).filter(({ version }) => version === each.version).length;
    return { ...each, label: earlier > 0 ? `${each.version} #${earlier + 1}` : each.version };
  });
}

/** Copies each test for each Quarto. One that is invalid or renders nothing runs only once. */
export async function testsForEachQuarto(
  tests: Test[],
  quartos: NamedQuarto[],
  { profiles }: Settings,
): Promise<Test[]> {
  if (quartos.length === 0) return tests;
  const sources = readSources(profiles);
  const copies = await Promise.all(tests.map(async (test): Promise<Test[]> => {
    if (hasErrors(test.findings) || (test.kind === "document" && !test.render)) return [test];
    const skips = await Promise.all(
      quartos.map(async ({ version }) => test.skip ?? await versionReason(test, version, sources)),
    );
    const newest = quartos[skips.lastIndexOf(undefined)];
    return quartos.map((quarto, at) => ({
      ...test,
      name: nameUnder(test.name, quarto.label),
      quarto,
      skip: skips[at],
      snapshotsBy: quarto === newest ? undefined : newest?.label,
    }));
  }));
  return copies.flat();
}

/** Workers for each Quarto, or for the one renderer of a run that does not have several. */
export async function startEach(
  quartos: NamedQuarto[],
  settings: Settings,
  host: Host,
  options: Parameters<typeof startWorkers>[2],
): Promise<Workers[]> {
  const quarto = quartos[0]?.path ?? settings.quarto;
  const first = await startWorkers({ ...settings, quarto }, host, options);
  const others = quartos.slice(1).map(({ path }) =>
    startWorkers({ ...settings, quarto: path, locks: first.workspace }, host, options)
  );
  return [first, ...await Promise.all(others)];
}
