import { join } from "node:path";
import { kindOf } from "../../../base/paths.ts";
import { readTextOrNothing } from "../../../base/text_file.ts";
import type { ProjectConfig } from "../../../project/config.ts";
import type { FileTree } from "../../../project/file_tree.ts";
import { decodeUrl } from "../../../project/site_paths.ts";
import { readIndex } from "./indexes.ts";
import { baseOfIndex, type SiteAddress, siteAddress, siteSetting } from "./urls.ts";

/**
 * The address that the output was rendered for. `quarto publish` and `--site-url` give the render
 * one that no file of the project has. Quarto then writes it into the sitemap, and its path into
 * the 404 page.
 */
export function renderedAddress(config: ProjectConfig, files: FileTree): SiteAddress {
  const configured = siteAddress(config);
  const isQuartos = config.outputDir === config.dir || !kindOf(join(config.dir, "sitemap.xml"));
  const sitemap = isQuartos ? readTextOrNothing(files.get("sitemap.xml")) : "";
  const urls = readIndex("sitemap.xml", sitemap).map(({ url }) => url);
  const base = baseOfIndex(files, urls, siteSetting(config, "site-url"));
  const address = base ? siteAddress(config, base) : configured;
  // A folder that Quarto does not empty may hold the sitemap of an earlier render.
  const notFoundPage = readTextOrNothing(files.get("404.html"));
  const mount = /<meta name="quarto:offset" content="(\/[^"]*)"/.exec(notFoundPage)?.[1];
  return mount === undefined || decodeUrl(mount) === address.mount ? address : configured;
}
