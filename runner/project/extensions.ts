import { join } from "node:path";
import { UserError } from "../base/errors.ts";
import { kindOf } from "../base/paths.ts";
import { isMapping, type Mapping, valueAt } from "../base/plain_data.ts";
import { remembered } from "../base/remembered.ts";
import { writerOf } from "./formats.ts";
import { type Layer, metadataFilesOf, readLayer } from "./layers.ts";
import { extensionsIn, findExtension } from "./repository_extensions.ts";
import { folderOf } from "./site_paths.ts";

/** What the extension `name` (or `owner/name`) contributes under `key`. */
export function contributionOf(dir: string, name: string, key: string): Layer | undefined {
  const found = findExtension(dir, name);
  return found && contributionIn(dir, found.manifest, key);
}

/** Every extension's `contributes.metadata`, with the `metadata-files` that it names. */
export function contributedMetadata(dir: string): Layer[] {
  return extensionsIn(dir).flatMap(({ manifest }) => {
    try {
      const layer = contributionIn(dir, manifest, "metadata");
      if (!layer) return [];
      const named = [dir, join(dir, folderOf(layer.file))].flatMap((folder) =>
        [layer.data, layer.data.project].filter(isMapping)
          .flatMap((data) => metadataFilesOf(data, folder))
      );
      const files = named.filter((path) => kindOf(path) === "file");
      return [layer, ...files.map((path) => readLayer(dir, path))];
    } catch (error) {
      // Quarto reads none of this, so an error in it must not stop the site's check.
      if (error instanceof UserError) return [];
      throw error;
    }
  });
}

function contributionIn(dir: string, manifest: string, key: string): Layer | undefined {
  const layer = readLayer(dir, manifest);
  const data = valueAt(layer.data, "contributes", key);
  if (!isMapping(data)) return undefined;
  return {
    file: layer.file,
    data: data as Mapping,
    lineOf: (path) => layer.lineOf(["contributes", key, ...path]),
  };
}

/** Finds what a format such as `acm-html` gets from its extension, weakest first. */
export function formatDefaultsReader(dir: string): (format: string) => Mapping[] {
  return remembered((format) => {
    const writer = writerOf(format);
    const end = format.lastIndexOf(`-${writer}`);
    const formats = end > 0 ? contributionOf(dir, format.slice(0, end), "formats") : undefined;
    return ["common", writer].map((key) => valueAt(formats?.data, key)).filter(isMapping);
  });
}
