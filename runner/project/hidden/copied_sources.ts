import { join } from "node:path";
import { unlessUserError } from "../../base/errors.ts";
import { isDocument, kindOf } from "../../base/paths.ts";
import { withoutIncludes } from "../../document/includes.ts";
import { type Page, pageReader } from "../page.ts";
import type { Site } from "../site.ts";
import { withoutExtension } from "../site_paths.ts";

/** Documents that Quarto copies to the output and does not render, such as notebooks to download. */
export function copiedSources({ config, tree, pages }: Site): Page[] {
  if (config.outputDir === config.dir) return [];
  // A file with a page's name is made from that page, so it is checked with that page.
  const stems = new Set([...pages.keys()].map(withoutExtension));
  const readPage = pageReader(config);
  return [...tree].flatMap(([source, path]) => {
    if (!isDocument(source) || stems.has(withoutExtension(source))) return [];
    if (kindOf(join(config.outputDir, source)) !== "file") return [];
    // Quarto only copies it, so its YAML may be broken.
    const page = unlessUserError(() => readPage(source, path));
    if (!page) return [];
    // A copy has its own text alone.
    return [{ ...page, includes: [], full: withoutIncludes(page.document), rendered: false }];
  });
}
