import { type Host, isSet } from "../base/host.ts";
import { relativePosix } from "../base/paths.ts";
import { remembered, rememberedByValue } from "../base/remembered.ts";
import type { Test } from "../model/test.ts";
import { findProjectDir, readProjectConfig } from "../project/config.ts";
import { findFiles } from "./find_files.ts";
import { readDocumentTests, type SpecContext } from "./spec.ts";
import { folderSpecs } from "./spec/folder_specs.ts";
import type { FormatSettings } from "./spec/project_formats.ts";
import { withoutGoldenFiles } from "./spec/snapshot_files.ts";
import { isSuite } from "./test_files.ts";

function isOnCi(env: Host["env"]): boolean {
  return [env.CI, env.GITHUB_ACTIONS, env.JENKINS_URL, env.TF_BUILD]
    .some(isSet);
}

/** Every test that the paths name, with its spec read and validated. */
export async function findTests(
  paths: string[],
  host: Host,
  settings: FormatSettings = {},
): Promise<Test[]> {
  const { cwd, os, env } = host;
  const context: SpecContext = {
    cwd,
    os,
    ci: isOnCi(env),
    ...settings,
    folderSpecs: folderSpecs(cwd),
    findProject: remembered(findProjectDir),
    readProject: rememberedByValue(readProjectConfig),
  };
  const tests: Test[] = [];
  for (const path of await findFiles(paths, cwd)) {
    const file = relativePosix(cwd, path);
    if (isSuite(path)) {
      tests.push({ kind: "suite", name: file, file, path, findings: [] });
    } else tests.push(...await readDocumentTests(path, context));
  }
  return withoutGoldenFiles(tests);
}
