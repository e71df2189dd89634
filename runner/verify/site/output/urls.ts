import { valueAt } from "../../../base/plain_data.ts";
import type { ProjectConfig } from "../../../project/config.ts";
import type { FileTree } from "../../../project/file_tree.ts";
import { decodeUrl, isExternal, pathFrom } from "../../../project/site_paths.ts";

/** Turns a URL found in `folder` of the output into a path there. Other sites' URLs stay whole. */
export type Resolver = (url: string, folder: string) => string;

/** A setting under `website`, or under `book` in a book. */
export function siteSetting({ data }: ProjectConfig, key: string): unknown {
  return valueAt(data, "book", key) ?? valueAt(data, "website", key);
}

/** Without the scheme and `www.`, and ending in a slash. */
export function siteBase(url: string): string {
  return `${url.replace(/^(https?:)?\/\/(www\.)?/i, "").replace(/\/+$/, "")}/`;
}

/** The file that a server would send for `path`. */
export function servedFile(files: FileTree, path: string): string {
  const index = pathFrom(path, "index.html");
  return [path, index, `${path}.html`].find((each) => files.has(each)) ?? path;
}

export function urlResolver(files: FileTree, siteUrl: unknown): Resolver {
  const base = typeof siteUrl === "string" ? siteBase(siteUrl) : undefined;
  const mount = base?.slice(base.indexOf("/")) ?? "/";
  const resolve: Resolver = (url, folder) => {
    const path = decodeUrl(url.trim().replace(/[?#].*/s, ""));
    if (isExternal(path)) {
      const address = siteBase(path);
      if (!base || !address.toLowerCase().startsWith(base.toLowerCase())) return url;
      const found = servedFile(files, pathFrom("", address.slice(base.length)));
      // The same domain often serves other things beside the site.
      return files.has(found) ? found : url;
    }
    const plain = servedFile(files, pathFrom(folder, path));
    if (files.has(plain) || !path.startsWith(mount)) return plain;
    return servedFile(files, pathFrom("", path.slice(mount.length)));
  };
  const known = new Map<string, string>();
  return (url, folder) => {
    const key = `${folder}\n${url}`;
    if (!known.has(key)) known.set(detached(key), detached(resolve(url, folder)));
    return known.get(key)!;
  };
}

/** A copy. V8 keeps the whole of a page in memory for as long as any slice of it is kept. */
export function detached<Data>(data: Data): Data {
  return JSON.parse(JSON.stringify(data));
}

/**
 * Resolves an index's absolute URLs. Its base is the one under which most of them exist, because
 * `site-url` may have changed since the render or have been given on the command line.
 */
export function indexResolver(files: FileTree, urls: string[], siteUrl: unknown): Resolver {
  const bare = (url: string): string => siteBase(decodeUrl(url.replace(/#.*/s, ""))).normalize();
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
  const [[best] = [""]] = [...votes].sort((a, b) => b[1] - a[1]);
  const base = isConfigured ? configured : best;
  return (url) => {
    const address = bare(url);
    const own = [base, configured].find((each) => each !== undefined && address.startsWith(each));
    if (own === undefined && isExternal(url)) return url;
    return servedFile(files, pathFrom("", address.slice(own?.length ?? 0)));
  };
}
