import { dirname, join, resolve } from "node:path";
import { UserError } from "../base/errors.ts";
import { ancestors, kindOf, relativePosix } from "../base/paths.ts";
import { type DataPath, type Mapping, valueAt } from "../base/plain_data.ts";
import { contributionOf } from "./extensions.ts";
import {
  firstFile,
  type Layer,
  locateIn,
  type Location,
  metadataFilesOf,
  readLayer,
} from "./layers.ts";
import { mergeMetadata } from "./merge.ts";
import { activeProfiles, profileGroups } from "./profiles.ts";
import { pathFrom } from "./site_paths.ts";

/** `_quarto.yml` with everything that is merged into it. */
export interface ProjectConfig {
  dir: string;
  /** website, book, manuscript or default. An extension's type gives the one that it builds on. */
  type: string;
  /** Absolute; equal to `dir` when there is none. */
  outputDir: string;
  /** The active profiles, after defaults and groups. */
  profiles: string[];
  data: Mapping;
  /** Absolute paths of all configuration that was read or named, existing or not. */
  files: string[];
  /** The parts of `data`, weakest first. */
  layers: Layer[];
  /** Where a value of `data` was written; `file` is relative to the project. */
  locate(path: DataPath): Location;
}

/** The content of files that a pre-render script will write, by path in the project. */
export type GeneratedFiles = ReadonlyMap<string, unknown>;

const OUTPUT_DIRS = new Map([
  ["website", "_site"],
  ["book", "_book"],
  ["manuscript", "_manuscript"],
]);

export function configFileIn(dir: string): string | undefined {
  return firstFile(dir, "_quarto.yml", "_quarto.yaml");
}

/** The nearest folder, at or above `path`, that holds a `_quarto.yml`. */
export function findProjectDir(path: string): string | undefined {
  const start = kindOf(path) === "folder" ? resolve(path) : dirname(resolve(path));
  return ancestors(start).find(configFileIn);
}

/** The folder of the output in which Quarto puts the scripts and styles that pages share. */
export function libraryFolder({ data }: ProjectConfig): string {
  return pathFrom("", String(valueAt(data, "project", "lib-dir") ?? "site_libs"));
}

function mainLayer(dir: string): Layer {
  const path = configFileIn(dir);
  if (path) return readLayer(dir, path);
  throw new UserError(`Cannot read the project in "${dir}": it has no _quarto.yml`, {
    fix: "Name the folder that holds _quarto.yml.",
  });
}

function merge(layers: Layer[]): Mapping {
  return mergeMetadata(...layers.map((layer) => layer.data));
}

/** A project type from an extension puts its own settings under the user's. */
function extensionLayers(dir: string, data: Mapping): Layer[] {
  const type = valueAt(data, "project", "type");
  const layer = typeof type === "string" && type !== "default" && !OUTPUT_DIRS.has(type)
    ? contributionOf(dir, type, "project")
    : undefined;
  if (!layer) return [];
  const project = { ...layer.data.project as Mapping };
  if (valueAt(data, "project", "render")) delete project.render;
  return [{ ...layer, data: { ...layer.data, project } }];
}

/** Reads a project's configuration. `profiles` are those that the user asked for, if any. */
export function readProjectConfig(
  dir: string,
  profiles: string[],
  generated: GeneratedFiles = new Map(),
): ProjectConfig {
  const main = mainLayer(dir);
  const named: string[] = [];
  const read = (path: string): Layer[] => {
    named.push(path);
    const file = relativePosix(dir, path);
    if (generated.has(file)) {
      return [{
        file,
        data: generated.get(file) as Mapping,
        lineOf: () => 1,
      }];
    }
    return kindOf(path) === "file" ? [readLayer(dir, path)] : [];
  };
  const readEither = (name: string, suffix = ""): Layer[] =>
    read(
      firstFile(dir, `${name}.yml${suffix}`, `${name}.yaml${suffix}`) ??
        join(dir, `${name}.yml${suffix}`),
    );
  // Quarto reads a profile's metadata files for each page, too late to set up the project.
  const withPageMetadata = (layer: Layer): Layer[] => [
    layer,
    ...metadataFilesOf(layer.data, dir).flatMap(read).map((included) => {
      const { project: _, website, ...rest } = included.data;
      const drafts = valueAt(website, "drafts");
      return { ...included, data: drafts ? { ...rest, website: { drafts } } : rest };
    }),
  ];

  const own = [main, ...metadataFilesOf(main.data, dir).flatMap(read)];
  const extension = extensionLayers(dir, merge(own));
  const base = [...extension, ...own];
  const local = readEither("_quarto", ".local");
  const active = activeProfiles(dir, profiles, merge(base), local[0]?.data);
  const chosen = active.toReversed().flatMap((name) => readEither(`_quarto-${name}`));
  const layers = [...base, ...[...chosen, ...local].flatMap(withPageMetadata)];

  const data = merge(layers);
  if (data.site && !data.website) data.website = data.site;
  const written = valueAt(extension[0]?.data ?? data, "project", "type") ?? "default";
  const type = written === "site" ? "website" : String(written);
  const outputDir = valueAt(data, "project", "output-dir") || (OUTPUT_DIRS.get(type) ?? ".");
  const others = ["_variables.yml", "_environment", "_environment.local"];
  const files = [...layers.map(({ file }) => file), ...named, ...others];
  return {
    dir,
    type,
    outputDir: resolve(dir, String(outputDir).replaceAll("\\", "/")),
    profiles: active,
    data,
    files: [...new Set(files.map((file) => resolve(dir, file)))],
    layers,
    locate: (path) => locateIn(layers, data, path) ?? { file: main.file, line: 1 },
  };
}

/** One set of profiles for each way of choosing a member from every group. */
export function profileCombinations(dir: string): string[][] {
  const { data, profiles } = readProjectConfig(dir, []);
  const groups = profileGroups(data);
  const ungrouped = profiles.filter((name) => !groups.flat().includes(name));
  return groups.reduce(
    (sets, group) => sets.flatMap((set) => group.map((name) => [...set, name])),
    [[]] as string[][],
  ).map((set) => [...set, ...ungrouped]);
}
