import { join } from "node:path";
import { kindOf } from "../base/paths.ts";
import { remembered } from "../base/remembered.ts";
import type { SourceDocument } from "../document/source.ts";
import { firstFile, type Layer, metadataFilesOf, readLayer } from "./layers.ts";
import { folderOf } from "./site_paths.ts";

/** The metadata that a page gets from outside `_quarto.yml`, weakest first. */
export interface PageLayers {
  /** The `_metadata.yml` files above it. */
  folders: Layer[];
  /** Those, its front matter, and the `metadata-files` that each names. */
  all: Layer[];
}

/** Finds pages' layers, reading each shared file once. */
export function pageLayerReader(projectDir: string): (document: SourceDocument) => PageLayers {
  const read = remembered((path) => kindOf(path) === "file" ? [readLayer(projectDir, path)] : []);
  // Quarto gives a _metadata.yml at the top only to the pages beside it.
  const above: (folder: string) => Layer[] = remembered((folder) => {
    const own = firstFile(join(projectDir, folder), "_metadata.yml", "_metadata.yaml");
    return [...folderOf(folder) ? above(folderOf(folder)) : [], ...own ? read(own) : []];
  });
  const withNamed = (layer: Layer): Layer[] => [
    layer,
    ...metadataFilesOf(layer.data, join(projectDir, folderOf(layer.file))).flatMap(read),
  ];
  return (document) => {
    const folders = above(folderOf(document.file));
    return { folders, all: [...folders, document].flatMap(withNamed) };
  };
}
