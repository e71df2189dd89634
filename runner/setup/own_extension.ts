import { basename, dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { readSourceDocument } from "../base/front_matter.ts";
import { isMapping, type Mapping } from "../base/plain_data.ts";
import { firstFile, readLayer } from "../project/layers.ts";

/** The extension that a repository is there for. */
export interface OwnExtension {
  name: string;
  /** Its folder, relative to the repository, with forward slashes. */
  folder: string;
  contributes: Mapping;
  /** The document in which its author shows it at work; empty if there is none. */
  example: { data: Mapping; body: string };
}

function exampleIn(dir: string): OwnExtension["example"] {
  const [other] = globSync(["*.qmd", "{docs,example,examples}/*.qmd"], { cwd: dir }).sort();
  const path = firstFile(dir, "example.qmd", "template.qmd", "index.qmd", other ?? "README.md");
  try {
    return path ? readSourceDocument(path) : { data: {}, body: "" };
  } catch {
    // A first test can be written without it.
    return { data: {}, body: "" };
  }
}

/** Of several, the one named like the repository; `quarto add` puts others under an owner. */
export function findOwnExtension(dir: string): OwnExtension | undefined {
  const files = globSync(["_extensions/{*,*/*}/_extension.{yml,yaml}"], { cwd: dir });
  const rank = (file: string): number =>
    file.split("/").length - (basename(dir).includes(basename(dirname(file))) ? 2 : 0);
  const [file] = files.sort().sort((a, b) => rank(a) - rank(b));
  if (!file) return undefined;
  const { contributes } = readLayer(dir, join(dir, file)).data;
  return {
    name: basename(dirname(file)),
    folder: dirname(file),
    contributes: isMapping(contributes) ? contributes : {},
    example: exampleIn(dir),
  };
}
