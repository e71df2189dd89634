import type { FileTree } from "../../../project/file_tree.ts";
import { folderOf } from "../../../project/site_paths.ts";
import { linksInAttribute, picturesInStyle } from "./links.ts";
import type { Cursor, OutputPage, Reference, TagAttributes } from "./page.ts";
import { isPageAsFolder, type Resolver } from "./urls.ts";

/** Collects a page's URLs and anchors from a stream of tags. */
export interface ReferenceReader {
  open(name: string, attributes: TagAttributes): void;
  end(): void;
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
  const add = (kind: Reference["kind"], url: string): void => {
    if (!url.trim() || NO_FILE.test(url)) return;
    const target = /^\s*[#?]/.test(url) ? page.path : resolve(url, folder);
    if (kind !== "link") page.uses.push(target);
    // A browser takes a backslash for a slash, but not one that is percent-encoded.
    if (files.has(target) && !/#.|%5c/i.test(url) && !isPageAsFolder(url, target)) return;
    page.references.push({ kind, url: url.trim(), target, line: line(), region: region() });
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
    if (key === "style") return neededImages(value).forEach((url) => add("image", url));
    if (key === "href") {
      hasBase ||= name === "base";
      if (value[0] === "#" && (anchors.has(value.slice(1)) || isControl(attributes))) return;
    }
    for (const { kind, url } of linksInAttribute(name, key, attributes) ?? []) {
      if (kind !== "mention") add(kind, url);
      else if (key === "data-src") page.uses.push(resolve(url, folder));
    }
  };
  return {
    open(name, attributes): void {
      for (const key in attributes) read(name, key, attributes);
    },
    end(): void {
      page.anchors = [...anchors];
      // Under a `base`, URLs start from an address that the output does not show.
      page.references = page.references.filter(({ url }) =>
        !hasBase && !(url[0] === "#" && anchors.has(url.slice(1)))
      );
    },
  };
}
