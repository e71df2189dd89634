import { basename, dirname, join } from "node:path";
import { relativePosix } from "../base/paths.ts";
import { valueAt } from "../base/plain_data.ts";
import { findProjectDir, type ProjectConfig, readProjectConfig } from "./config.ts";
import { formatDefaultsReader } from "./extensions.ts";
import { metadataFor, outputName, writerOf } from "./formats.ts";
import { documentsIn, inputsOf, readSourceTree } from "./inputs.ts";
import { pageLayerReader } from "./page_layers.ts";
import { readPageSource } from "./script_source.ts";

/** A book is one file in every format but HTML, named after its title unless it says otherwise. */
function bookOutput({ data, dir, outputDir }: ProjectConfig, format: string): string {
  const name = valueAt(data, "book", "output-file") ?? valueAt(data, "book", "title");
  const stem = String(name ?? basename(dir)).replace(/[ <>()|:&;#?*'\\/]/g, "-");
  const metadata = { ...metadataFor(format, [data]), "output-file": stem };
  return join(outputDir, outputName("index.qmd", format, metadata));
}

function projectRendering(path: string, profiles: string[]): ProjectConfig | undefined {
  const dir = findProjectDir(path);
  if (!dir) return undefined;
  const config = readProjectConfig(dir, profiles);
  const source = relativePosix(dir, path).normalize();
  const tree = readSourceTree(config);
  return inputsOf(config, documentsIn(tree), tree).includes(source) ? config : undefined;
}

/** Where rendering the document at `path` (absolute) to `format` would put its output. */
export function expectedOutput(path: string, format: string, profiles: string[]): string {
  // Quarto renders a file that its project leaves out as if it stood alone.
  const config = projectRendering(path, profiles);
  if (config?.type === "book" && !/^html/.test(writerOf(format))) return bookOutput(config, format);
  const dir = config?.dir ?? dirname(path);
  const source = relativePosix(dir, path);
  const document = readPageSource(path, source);
  const { all } = pageLayerReader(dir)(document);
  const layers = config ? [config, ...all] : all.slice(all.indexOf(document));
  const data = [...formatDefaultsReader(dir)(format), ...layers.map(({ data }) => data)];
  const name = outputName(source, format, metadataFor(format, data));
  return join(config?.outputDir ?? dir, dirname(source), name);
}
