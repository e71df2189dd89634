import type { Mapping } from "../base/plain_data.ts";
import { type FullDocument, withIncludes } from "../document/includes.ts";
import { readPageSource, type SourceDocument } from "../document/source.ts";
import type { ProjectConfig } from "./config.ts";
import { formatDefaultsReader } from "./extensions.ts";
import { formatsIn, isWebPageFormat, metadataFor, outputName } from "./formats.ts";
import type { Layer, Location } from "./layers.ts";
import { pageLayerReader } from "./page_layers.ts";
import { folderOf, pathFrom } from "./site_paths.ts";

export type DraftMode = "gone" | "unlinked" | "visible";

/** Why a page is a draft, and where that is written. */
export interface Draft extends Location {
  mode: DraftMode;
  /** Follows "it is", as in "marked `draft: true`". */
  reason: string;
  /** Present when Quarto does not fully obey this way of saying it. */
  fix?: string;
}

export interface PageOutput {
  format: string;
  /** Relative to the output folder. */
  path: string;
}

/** One source document, and what it is meant to become. */
export interface Page {
  /** Relative to the project. */
  source: string;
  /** Absolute, as the disk spells it. */
  path: string;
  document: SourceDocument;
  includes: SourceDocument[];
  /** The document with its includes in their places. */
  full: FullDocument;
  /** Everything that sets its metadata, weakest first. */
  layers: Layer[];
  /** The `_metadata.yml` files among `layers`. */
  folderLayers: Layer[];
  /** As its first output sees it. */
  metadata: Mapping;
  /** The one that links lead to comes first. A book's single PDF or EPUB is no page's output. */
  outputs: PageOutput[];
  /** False for a draft that the project leaves out, which must stay out of sight all the same. */
  rendered: boolean;
  /** Set for a translation that is published in a site of its own, in the folder of this name. */
  language?: string;
  draft?: Draft;
}

function formatsOf(config: ProjectConfig, own: Layer[]): string[] {
  const chosen = config.type === "book" ? [] : own.toReversed().flatMap((l) => formatsIn(l.data));
  const named = [...new Set(chosen.length > 0 ? chosen : formatsIn(config.data))];
  const formats = named.length > 0 ? named : ["html"];
  if (config.type === "book") return formats.filter(isWebPageFormat);
  const first = formats.find(isWebPageFormat) ?? formats[0];
  return [first, ...formats.filter((format) => format !== first)];
}

/** A document's metadata for one format. `project` is absent if it is rendered alone, in `dir`. */
export function documentMetadata(
  document: SourceDocument,
  format: string,
  dir: string,
  project: ProjectConfig | undefined,
): Mapping {
  const { all } = pageLayerReader(dir)(document);
  const layers = project ? [project, ...all] : all.slice(all.indexOf(document));
  const defaults = formatDefaultsReader(dir)(format);
  return metadataFor(format, [...defaults, ...layers.map(({ data }) => data)]);
}

/** Reads pages of one project. Throws a `UserError` for one whose YAML is broken. */
export function pageReader(config: ProjectConfig): (source: string, path: string) => Page {
  const layersOf = pageLayerReader(config.dir);
  const defaultsOf = formatDefaultsReader(config.dir);
  return (source, path) => {
    const document = readPageSource(path, source);
    const full = withIncludes(document, config.dir);
    const { folders, all } = layersOf(document);
    const data = [config.data, ...all.map((layer) => layer.data)];
    const views = formatsOf(config, [...folders, document])
      .map((format) => ({
        format,
        metadata: metadataFor(format, [...defaultsOf(format), ...data]),
      }));
    return {
      source,
      path,
      document,
      includes: full.includes,
      full,
      layers: [...config.layers, ...all],
      folderLayers: folders,
      metadata: views[0]?.metadata ?? metadataFor("html", data),
      outputs: views.map(({ format, metadata }) => ({
        format,
        path: pathFrom(folderOf(source), outputName(source, format, metadata)),
      })),
      rendered: true,
    };
  };
}
