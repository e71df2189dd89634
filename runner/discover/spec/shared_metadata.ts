import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { ancestors, isInside, relativePosix } from "../../base/paths.ts";
import { asList, type Mapping, valueAt } from "../../base/plain_data.ts";
import { readText } from "../../base/text_file.ts";
import { parseYaml } from "../../base/yaml_source.ts";
import type { Finding } from "../../model/finding.ts";
import type { DocumentTest } from "../../model/test.ts";
import { specFinding, TESTS } from "./place.ts";

/** The files whose metadata Quarto merges into a document's own. */
function sharedFiles({ path, projectDir }: DocumentTest, data: Mapping): string[] {
  const named = asList(data["metadata-files"]).map((name) => resolve(dirname(path), String(name)));
  if (!projectDir) return named;
  const folders = ancestors(dirname(path)).filter((folder) => isInside(projectDir, folder));
  const stems = [
    ...folders.map((folder) => join(folder, "_metadata")),
    join(projectDir, "_quarto"),
  ];
  return [...named, ...stems.flatMap((stem) => [`${stem}.yml`, `${stem}.yaml`])];
}

/** Other metadata is inherited, so a writer may well believe that expectations are too. */
export function specsInSharedMetadata(test: DocumentTest, data: Mapping, cwd: string): Finding[] {
  return sharedFiles(test, data).filter((path) => existsSync(path)).flatMap((path) => {
    try {
      const text = readText(path);
      const source = /^_quarto\s*:/m.test(text) && parseYaml(text, relativePosix(cwd, path));
      if (!source || valueAt(source.data, ...TESTS) === undefined) return [];
      return [specFinding(source, TESTS, {
        rule: "misplaced-checks",
        severity: "warning",
        message:
          "_quarto.tests is read from a document's own front matter only, not from this file",
        fix: "Move it into each document.",
      })];
    } catch {
      // The render says what is wrong with a file that Quarto cannot read.
      return [];
    }
  });
}
