import { dirname, join, parse } from "node:path";
import { kindOf, relativePosix } from "../../base/paths.ts";
import { isMapping } from "../../base/plain_data.ts";
import { remembered } from "../../base/remembered.ts";
import { foldersUpTo, repositoryOf } from "../../base/search_up.ts";
import { readText } from "../../base/text_file.ts";
import { parseYaml, type YamlSource } from "../../base/yaml_source.ts";
import type { DocumentTest } from "../../model/test.ts";

export const FOLDER_SPEC = /^_metadata\.ya?ml$/;

/** The specs that a document inherits from its folder and those above, outermost first. */
export type FolderSpecs = (test: Pick<DocumentTest, "path" | "projectDir">) => YamlSource[];

function specIn(folder: string, cwd: string): YamlSource[] {
  const path = ["_metadata.yml", "_metadata.yaml"].map((name) => join(folder, name)).find(kindOf);
  if (!path) return [];
  const name = relativePosix(cwd, path);
  const text = readText(path, name);
  // A file with no spec is not parsed. If it is broken, the render reports that.
  const source = /^\W*(?:_?quarto|tests)\b/m.test(text) && parseYaml(text, name);
  return source && isMapping(source.data) ? [source] : [];
}

/** Looks as far up as the project's folder, or the top of the checkout. Each file is read once. */
export function folderSpecs(cwd: string): FolderSpecs {
  const own = remembered((folder) => specIn(folder, cwd));
  const repository = remembered(repositoryOf);
  return ({ path, projectDir }) => {
    const top = projectDir ?? repository(dirname(path)) ?? parse(path).root;
    return foldersUpTo(dirname(path), top).reverse().flatMap(own);
  };
}
