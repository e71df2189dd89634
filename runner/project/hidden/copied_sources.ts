import { join } from "node:path";
import { UserError } from "../../base/errors.ts";
import { isDocument, kindOf } from "../../base/paths.ts";
import { withoutIncludes } from "../../document/includes.ts";
import { type Page, pageReader } from "../page.ts";
import type { Site } from "../site.ts";
import { withoutExtension } from "../site_paths.ts";

/** Documents that are no pages and are in the output as they are, such as notebooks to download. */
export function copiedSources({ config, tree, pages }: Site): Page[] {
  if (config.outputDir === config.dir) return [];
  // One that is named after a page is made from that page, and is searched for what that hides.
  const stems = new Set([...pages.keys()].map(withoutExtension));
  const readPage = pageReader(config);
  return [...tree].flatMap(([source, path]) => {
    if (!isDocument(source) || stems.has(withoutExtension(source))) return [];
    if (kindOf(join(config.outputDir, source)) !== "file") return [];
    try {
      // A copy has its own text alone.
      const page = readPage(source, path);
      return [{ ...page, includes: [], full: withoutIncludes(page.document), rendered: false }];
    } catch (error) {
      // Quarto only copies it, so it need not be well formed.
      if (error instanceof UserError) return [];
      throw error;
    }
  });
}
