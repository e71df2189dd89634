import { basename, dirname, join } from "node:path";
import { ancestors, kindOf } from "../../base/paths.ts";
import { isLuaSuite, type Test } from "../../model/test.ts";
import type { Settings } from "../settings.ts";

/** Where a suite lies as quarto-cli's do: under `tests`, beside `src/import_map.json`. */
export function layoutAround(suite: string): { importMap: string } | undefined {
  const importMap = ancestors(dirname(suite)).filter((folder) => basename(folder) === "tests")
    .map((tests) => join(tests, "..", "src", "import_map.json")).find(kindOf);
  return importMap ? { importMap } : undefined;
}

/**
 * Whether nothing else may run meanwhile. quarto-cli's suites render in the real tree, many of them
 * the same documents, and delete the output afterwards.
 */
export function runsAlone(test: Test, { serialSuites }: Settings): boolean {
  if (test.kind !== "suite" || isLuaSuite(test.path)) return false;
  return serialSuites || layoutAround(test.path) !== undefined;
}
