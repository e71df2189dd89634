import { valueAt } from "../../../base/plain_data.ts";
import { remembered } from "../../../base/remembered.ts";
import type { ProjectConfig } from "../../../project/config.ts";
import type { FileTree } from "../../../project/file_tree.ts";
import {
  decodeUrl,
  folderOf,
  isExternal,
  pathFrom,
  pathOfUrl,
} from "../../../project/site_paths.ts";

/** Turns a URL found in `folder` of the output into a path there. Other sites' URLs stay whole. */
export type Resolver = (url: string, folder: string) => string;

/** A setting under `website`, or under `book` in a book. */
export function siteSetting({ data }: ProjectConfig, key: string): unknown {
  return valueAt(data, "book", key) ?? valueAt(data, "website", key);
}

/** Without the scheme and `www.`, and ending in a slash. */
function siteBase(url: string): string {
  return `${url.replace(/^(https?:)?\/\/(www\.)?/i, "").replace(/\/+$/, "")}/`;
}

/** The file that a server would send for `path`. */
export function servedFile(files: FileTree, path: string): string {
  const index = pathFrom(path, "index.html");
  return [path, index, `${path}.html`].find((each) => files.has(each)) ?? path;
}

/** Whether a URL is `about/` for `about.html`, which few hosts serve. */
export function isPageAsFolder(url: string, target: string): boolean {
  return /^[^?#:]*[^.?#:]\/([?#]|$)/.test(url) && /(?<!(^|\/)index)\.html$/.test(target);
}

/** Where a site is served. */
export interface SiteAddress {
  /** Its addresses as `siteBase` spells them: the one that it was rendered for, then `site-url`. */
  bases: string[];
  /** Its path on the host, between slashes. */
  mount: string;
}

/** `renderedFor` is the address that the render was given, which outranks `site-url`. */
export function siteAddress(config: ProjectConfig, renderedFor?: string): SiteAddress {
  const urls = [renderedFor, siteSetting(config, "site-url")];
  const bases = [...new Set(urls.filter((url) => typeof url === "string").map(siteBase))];
  const path = siteSetting(config, "site-path");
  const written = typeof path === "string" ? path : bases[0]?.slice(bases[0].indexOf("/")) ?? "";
  return { bases, mount: `/${written}/`.replace(/\/+/g, "/") };
}

/** The path in the site that a whole URL names, if it is one of the site's own. */
export function ownPath({ bases }: SiteAddress, url: string): string | undefined {
  const address = siteBase(pathOfUrl(url));
  const base = bases.find((each) => address.toLowerCase().startsWith(each.toLowerCase()));
  return base === undefined ? undefined : pathFrom("", address.slice(base.length));
}

/** The file in which Quarto writes the redirect for an alias of the page at `path`. */
export function aliasFile(path: string, alias: string): string {
  const written = alias.replace(/#.*/, "");
  const file = pathFrom(folderOf(path), written);
  return /\.[^./]+$/.test(written) ? file : pathFrom(file, "index.html");
}

export function urlResolver(files: FileTree, site: SiteAddress): Resolver {
  const { mount } = site;
  const resolve: Resolver = (url, folder) => {
    const path = pathOfUrl(url.trim());
    if (isExternal(url.trim())) {
      const own = ownPath(site, url.trim());
      if (own === undefined) return url;
      const found = servedFile(files, own);
      // The same domain often serves other things beside the site.
      return files.has(found) ? found : url;
    }
    const plain = servedFile(files, pathFrom(folder, path));
    if (files.has(plain) || !`${path}/`.startsWith(mount)) return plain;
    return servedFile(files, pathFrom("", path.slice(mount.length)));
  };
  const knownIn = remembered(() => new Map<string, string>());
  return (url, folder) => {
    const known = knownIn(folder);
    let target = known.get(url);
    if (target === undefined) known.set(detached(url), target = detached(resolve(url, folder)));
    return target;
  };
}

/** A copy. V8 keeps the whole of a page in memory for as long as any slice of it is kept. */
export function detached<Data>(data: Data): Data {
  return JSON.parse(JSON.stringify(data));
}

function bare(url: string): string {
  return siteBase(decodeUrl(url.replace(/#.*/s, ""))).normalize();
}

/**
 * The address that an index's absolute URLs start with: the one under which most of them exist.
 * `site-url` may have changed since the render, or the render may have been given another.
 */
export function baseOfIndex(files: FileTree, urls: string[], siteUrl: unknown): string {
  const votes = new Map<string, number>();
  const configured = typeof siteUrl === "string" ? bare(siteUrl) : undefined;
  if (configured) votes.set(configured, 0);
  for (const address of urls.map(bare)) {
    for (let at = 0; at < address.length; at = address.indexOf("/", at) + 1) {
      if (!files.has(address.slice(at, -1))) continue;
      votes.set(address.slice(0, at), (votes.get(address.slice(0, at)) ?? 0) + 1);
    }
  }
  const isConfigured = configured && urls.every((url) => bare(url).startsWith(configured)) &&
    votes.get(configured)! > 0;
  const ranked = [...votes.keys()].sort((a, b) => votes.get(b)! - votes.get(a)!);
  return isConfigured ? configured : ranked[0] ?? "";
}

/** Resolves an index's absolute URLs. */
export function indexResolver(files: FileTree, urls: string[], siteUrl: unknown): Resolver {
  const bases = [baseOfIndex(files, urls, siteUrl)];
  if (typeof siteUrl === "string") bases.push(bare(siteUrl));
  return (url) => {
    const address = bare(url);
    const own = bases.find((each) => address.startsWith(each));
    if (own === undefined && isExternal(url)) return url;
    return servedFile(files, pathFrom("", address.slice(own?.length ?? 0)));
  };
}
