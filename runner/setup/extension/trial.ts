import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readDocumentTests } from "../../discover/spec.ts";
import type { Finding } from "../../model/finding.ts";
import type { DocumentTest } from "../../model/test.ts";
import type { Extension } from "../../project/repository_extensions.ts";
import { copyFolder } from "../../render/extensions/install.ts";
import { folderIndex } from "../../render/inputs/folder_index.ts";
import { discard } from "../../render/workspace.ts";
import { startRun } from "../../run/run.ts";
import { runWithTreeGuard } from "../../run/tree_guard.ts";
import type { Workers } from "../../run/workers.ts";
import { type Feature, featuresOf } from "./output_features.ts";
import type { TestFiles } from "./test_text.ts";

/** What came of one run of a test. */
export interface Trial {
  test: DocumentTest;
  errors: Finding[];
  warnings: Finding[];
  /** Absent if it did not render. */
  features?: Feature[];
}

/** Runs the test at `path` as `run` would. */
export async function runTrial(path: string, workers: Workers): Promise<Trial> {
  const { cwd, os } = workers.host;
  const worker = workers.get(1);
  const [test] = await readDocumentTests(path, { cwd, os, ci: false });
  let features: Feature[] | undefined;
  const { findings } = await runWithTreeGuard(test, {
    ...worker,
    async verify(test, output, ...rest) {
      if (output.exitCode === 0 && output.file) features = await featuresOf(output);
      return worker.verify(test, output, ...rest);
    },
  }, startRun(workers));
  const of = (severity: string): Finding[] => findings.filter((each) => each.severity === severity);
  return { test, errors: of("error"), warnings: of("warning"), features };
}

/** Runs a test in a new folder that has the extension installed, with `edits` to its files. */
export async function tryInstalled(
  extension: Extension,
  files: TestFiles,
  edits: TestFiles,
  workers: Workers,
): Promise<Trial> {
  const home = mkdtempSync(join(workers.workspace, "user"));
  const write = (folder: string, all: TestFiles): void => {
    for (const [name, content] of all) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
  };
  try {
    const installed = join(home, "_extensions", extension.id);
    copyFolder(extension.folder, installed, folderIndex());
    write(installed, edits);
    write(home, files);
    const trial = await runTrial(join(home, files[0][0]), workers);
    const plain = (finding: Finding): Finding => (
      { ...finding, message: finding.message.replaceAll(join(home, "/"), "") }
    );
    return { ...trial, errors: trial.errors.map(plain) };
  } finally {
    discard(home);
  }
}
