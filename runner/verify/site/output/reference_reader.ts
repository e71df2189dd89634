import type { FileTree } from "../../../project/file_tree.ts";
import { folderOf } from "../../../project/site_paths.ts";
import { linksInAttribute, picturesInStyle, type WrittenLink } from "./links.ts";
import type { Cursor, OutputPage, PageLink, TagAttributes } from "./page.ts";
import { isPageAsFolder, type Resolver } from "./urls.ts";

/** Collects a page's URLs and anchors from a stream of tags. */
export interface ReferenceReader {
  /** Returns where the tag leads, if it is a link to follow. */
  open(name: string, attributes: TagAttributes): PageLink | undefined;
  end(html: string): void;
}

const NO_FILE = /^\s*(?!https?:)[a-z][a-z\d+.-]*:/i;

/** Whether a script takes the click, as on a tab, so that the browser never looks for the anchor. */
function isControl(attributes: TagAttributes): boolean {
  return Object.keys(attributes).some((key) => /^(onclick|data-(bs-)?(toggle|slide))$/.test(key));
}

export function referenceReader(
  page: OutputPage,
  { line, region }: Cursor,
  files: FileTree,
  resolve: Resolver,
): ReferenceReader {
  const folder = folderOf(page.path);
  const anchors = new Set<string>();
  let hasBase = false;
  let followed: PageLink | undefined;
  const add = ({ kind, url }: WrittenLink, special?: PageLink["region"]): void => {
    if (!url.trim() || /^\s*(data|javascript):/.test(url)) return;
    const target = /^\s*[#?]/.test(url) ? page.path : resolve(url, folder);
    const part = region();
    if (url[0] !== "#") {
      const isLoaded = kind !== "link" && kind !== "mention";
      const shownIn = special ?? (part === "head" || part === "footer" ? "body" : part);
      page.links.push({ target, line: line(), region: shownIn, isLoaded });
      if (kind === "link") followed = page.links.at(-1);
    }
    if (kind === "mention" || NO_FILE.test(url)) return;
    // A browser takes a backslash for a slash, but not one that is percent-encoded.
    if (files.has(target) && !/#.|%5c/i.test(url) && !isPageAsFolder(url, target)) return;
    page.references.push({ kind, url: url.trim(), target, line: line(), region: part });
  };
  /** Of a background's layers, one that is there will do: the others are alternatives to it. */
  const neededImages = (style: string): string[] =>
    style.split(/;\s*(?=[\w-]+\s*:)/).flatMap((declaration) => {
      const urls = picturesInStyle(declaration);
      const present = urls.filter((url) => files.has(resolve(url, folder)));
      return present.length > 0 ? present : urls;
    });
  const read = (name: string, key: string, attributes: TagAttributes): void => {
    const value = attributes[key];
    if (key === "id" || (key === "name" && name === "a")) return void anchors.add(value);
    if (key === "class") return void (page.isDeck ||= name === "div" && /^reveal( |$)/.test(value));
    if (key === "style") return neededImages(value).forEach((url) => add({ kind: "image", url }));
    if (key === "href") {
      if (name === "base") return void (hasBase = true);
      if (value[0] === "#" && (anchors.has(value.slice(1)) || isControl(attributes))) return;
    }
    const isTurn = name === "link" && /^(next|prev)$/.test(attributes.rel);
    const special = name === "meta" ? "redirect" : isTurn ? "pagination" : undefined;
    for (const link of linksInAttribute(name, key, attributes) ?? []) add(link, special);
  };
  return {
    open(name, attributes): PageLink | undefined {
      followed = undefined;
      for (const key in attributes) read(name, key, attributes);
      return followed;
    },
    end(html): void {
      // Quarto's redirects for `aliases` are a script that maps fragments to pages.
      const redirects = page.isRedirect && /var redirects = (\{.*\});/.exec(html)?.[1];
      for (const [, url] of redirects ? redirects.matchAll(/":"([^"]*)"/g) : []) {
        add({ kind: "mention", url: url.replace(/\\+/g, "/") }, "redirect");
      }
      page.anchors = [...anchors];
      // Under a `base`, URLs start from an address that the output does not show.
      page.references = page.references.filter(({ url }) =>
        !hasBase && !(url[0] === "#" && anchors.has(url.slice(1)))
      );
    },
  };
}
