import { join } from "node:path";
import { kindOf, relativePosix } from "../base/paths.ts";
import { asList, type DataPath, isMapping, type Mapping, valueAt } from "../base/plain_data.ts";
import { readYaml, type YamlSource } from "../base/yaml_source.ts";

/** The metadata that comes from one file. `file` is relative to the project. */
export interface Layer extends YamlSource {
  data: Mapping;
}

/** A place in a source, relative to the project. */
export interface Location {
  file: string;
  line: number;
}

/** The strings and numbers in an option that takes one value or a list, as strings. */
export function stringsIn(value: unknown): string[] {
  return asList(value).filter((item) => typeof item === "string" || typeof item === "number")
    .map(String);
}

/** The first of `names` that is a file in `folder`. */
export function firstFile(folder: string, ...names: string[]): string | undefined {
  return names.map((name) => join(folder, name)).find((path) => kindOf(path) === "file");
}

export function readLayer(projectDir: string, path: string): Layer {
  const source = readYaml(path, relativePosix(projectDir, path), { lastKeyWins: true });
  return { ...source, data: isMapping(source.data) ? source.data : {} };
}

/** The metadata files that `data` names, from `folder`. Quarto ignores any that is missing. */
export function metadataFilesOf(data: Mapping, folder: string): string[] {
  return [...stringsIn(data["metadata-file"]), ...stringsIn(data["metadata-files"])]
    .map((name) => join(folder, name));
}

/** Where the value at `path` of `merged` was written. Merging renumbers the items of lists. */
export function locateIn(layers: Layer[], merged: Mapping, path: DataPath): Location | undefined {
  if (path.length === 0) return undefined;
  const at = path.findIndex((key) => typeof key === "number");
  const head = at === -1 ? path : path.slice(0, at);
  const item = at === -1 ? undefined : JSON.stringify(valueAt(merged, ...path.slice(0, at + 1)));
  for (const layer of layers.toReversed()) {
    const value = valueAt(layer.data, ...head);
    if (value === undefined) continue;
    if (at === -1) return { file: layer.file, line: layer.lineOf(path) };
    const index = asList(value).findIndex((each) => JSON.stringify(each) === item);
    if (index !== -1) return { file: layer.file, line: layer.lineOf(path.with(at, index)) };
  }
  return locateIn(layers, merged, path.slice(0, -1));
}
