import { type Host, isSet } from "../base/host.ts";
import { relativePosix } from "../base/paths.ts";
import type { Test } from "../model/test.ts";
import { findFiles } from "./find_files.ts";
import { readDocumentTests } from "./spec.ts";
import { isSuite } from "./test_files.ts";

function isOnCi(env: Host["env"]): boolean {
  return [env.CI, env.GITHUB_ACTIONS, env.JENKINS_URL, env.TF_BUILD]
    .some(isSet);
}

/** Every test that the paths name, with its spec read and validated. */
export async function findTests(paths: string[], host: Host): Promise<Test[]> {
  const { cwd, os, env } = host;
  const tests: Test[] = [];
  for (const path of await findFiles(paths, cwd)) {
    const file = relativePosix(cwd, path);
    if (isSuite(path)) {
      tests.push({ kind: "suite", name: file, file, path, findings: [] });
    } else tests.push(...await readDocumentTests(path, { cwd, os, ci: isOnCi(env) }));
  }
  return tests;
}
