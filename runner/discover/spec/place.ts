import { type DataPath, valueAt } from "../../base/plain_data.ts";
import type { YamlSource } from "../../base/yaml_source.ts";
import type { Finding } from "../../model/finding.ts";
import type { Problem } from "../../verify/check.ts";

export const TESTS: DataPath = ["_quarto", "tests"];

/** The last of a document's layers to have a value at `path`, else the document's own. */
export function layerWith(layers: YamlSource[], path: DataPath): YamlSource {
  return layers.findLast(({ data }) => valueAt(data, ...path) !== undefined) ?? layers.at(-1)!;
}

/** Places a problem with the value at `base` on its line of the document. */
export function specFinding(source: YamlSource, base: DataPath, problem: Problem): Finding {
  const { path = [], severity = "error", ...rest } = problem;
  const rule = problem.rule ?? (severity === "error" ? "invalid-spec" : "doubtful-spec");
  return { rule, severity, ...rest, file: source.file, line: source.lineOf([...base, ...path]) };
}
