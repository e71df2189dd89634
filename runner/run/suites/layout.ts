import { basename, dirname, join } from "node:path";
import { ancestors, kindOf } from "../../base/paths.ts";
import { isLuaSuite, type Test } from "../../model/test.ts";
import type { Settings } from "../settings.ts";

/** The import map of a suite that is laid out as in quarto-cli: `tests` beside `src`. */
export function sourceImportMap(suite: string): string | undefined {
  return ancestors(dirname(suite)).filter((folder) => basename(folder) === "tests")
    .map((tests) => join(tests, "..", "src", "import_map.json")).find(kindOf);
}

/**
 * Whether a suite must run alone. quarto-cli's suites render in the real tree, often the same
 * documents, and delete the output afterwards.
 */
export function runsAlone(test: Test, { serialSuites }: Settings): boolean {
  if (test.kind !== "suite" || isLuaSuite(test.path)) return false;
  return serialSuites || sourceImportMap(test.path) !== undefined;
}
