import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { relativePosix } from "../../base/paths.ts";
import { asList, type Mapping, valueAt } from "../../base/plain_data.ts";
import { readText } from "../../base/text_file.ts";
import { parseYaml } from "../../base/yaml_source.ts";
import type { Finding } from "../../model/finding.ts";
import type { DocumentTest } from "../../model/test.ts";
import { specFinding, TESTS } from "./place.ts";

/** The files whose metadata Quarto merges into a document's, but where we read no spec. */
function sharedFiles({ path, projectDir }: DocumentTest, data: Mapping): string[] {
  const named = asList(data["metadata-files"]).map((name) => resolve(dirname(path), String(name)));
  const configs = projectDir
    ? ["yml", "yaml"].map((end) => join(projectDir, `_quarto.${end}`))
    : [];
  return [...named, ...configs];
}

/** Warns of a spec in one of those files, since an author may expect it to be inherited. */
export function specsInSharedMetadata(test: DocumentTest, data: Mapping, cwd: string): Finding[] {
  return sharedFiles(test, data).filter((path) => existsSync(path)).flatMap((path) => {
    try {
      const text = readText(path);
      const source = /^_quarto\s*:/m.test(text) && parseYaml(text, relativePosix(cwd, path));
      if (!source || valueAt(source.data, ...TESTS) === undefined) return [];
      return [specFinding(source, TESTS, {
        rule: "misplaced-checks",
        id: "shared-file",
        subject: "_quarto.tests",
        severity: "warning",
        message:
          "_quarto.tests is read from front matter and from _metadata.yml, not from this file",
        fix: "Move it into a _metadata.yml beside the documents, or into each of them.",
      })];
    } catch {
      // The render will report a file that Quarto cannot read.
      return [];
    }
  });
}
