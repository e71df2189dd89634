import type { FileTree } from "../../../project/file_tree.ts";
import { folderOf } from "../../../project/site_paths.ts";
import type { Cursor, OutputPage, Reference, TagAttributes } from "./page.ts";
import { isPageAsFolder, type Resolver } from "./urls.ts";

type ReferenceKind = Reference["kind"];

/** Collects a page's URLs and anchors from a stream of tags. */
export interface ReferenceReader {
  open(name: string, attributes: TagAttributes): void;
  end(): void;
}

const NO_FILE = /^\s*(?!https?:)[a-z][a-z\d+.-]*:/i;
const CSS_URL = /url\(\s*["']?([^"')#][^"')]*)/g;
const SOURCE_IN_SET = /(?:^|,)\s*(\S*[^\s,])(?:\s+[\d.]+[wx])?/g;

function kindOfHref(name: string, { rel = "" }: TagAttributes): ReferenceKind | undefined {
  if (name === "a" || name === "area") return "link";
  if (name === "image") return "image";
  if (name !== "link") return undefined;
  if (rel.includes("stylesheet")) return "style sheet";
  // The rest repeat a link of the page, or name its feed, which has a rule of its own.
  return rel.includes("icon") ? "image" : /preload|manifest/.test(rel) ? "file" : undefined;
}

function kindOfSource(name: string): ReferenceKind {
  return name === "img" ? "image" : name === "script" ? "script" : "file";
}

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
  const add = (kind: ReferenceKind | undefined, url: string): void => {
    if (!kind || !url.trim() || NO_FILE.test(url)) return;
    const target = /^\s*[#?]/.test(url) ? page.path : resolve(url, folder);
    if (kind !== "link") page.uses.push(target);
    // A browser takes a backslash for a slash, but not one that is percent-encoded.
    if (files.has(target) && !/#.|%5c/i.test(url) && !isPageAsFolder(url, target)) return;
    page.references.push({ kind, url: url.trim(), target, line: line(), region: region() });
  };
  /** Of a background's layers, one that is there will do: the others are alternatives to it. */
  const neededImages = (style: string): string[] =>
    style.split(/;\s*(?=[\w-]+\s*:)/).flatMap((declaration) => {
      const urls = [...declaration.matchAll(CSS_URL)].map(([, url]) => url);
      const present = urls.filter((url) => files.has(resolve(url, folder)));
      return present.length > 0 ? present : urls;
    });
  const read = (name: string, key: string, attributes: TagAttributes): void => {
    const value = attributes[key];
    switch (key) {
      case "id":
        return void anchors.add(value);
      case "name":
        return void (name === "a" && anchors.add(value));
      case "class":
        return void (page.isDeck ||= name === "div" && /^reveal( |$)/.test(value));
      case "href":
        hasBase ||= name === "base";
        if (value[0] === "#" && (anchors.has(value.slice(1)) || isControl(attributes))) return;
        return add(kindOfHref(name, attributes), value);
      case "src":
        return add(kindOfSource(name), value);
      case "data-src":
        return /^(img|iframe|video|audio|source|embed)$/.test(name)
          ? add(kindOfSource(name), value)
          : void page.uses.push(resolve(value, folder));
      case "data":
        return add(name === "object" ? "file" : undefined, value);
      case "poster":
      case "data-background-image":
        return add("image", value);
      case "data-background-iframe":
        return add("file", value);
      case "data-background-video":
        return value.split(",").forEach((url) => add("file", url));
      case "srcset":
        return [...value.matchAll(SOURCE_IN_SET)].forEach(([, url]) => add("image", url));
      case "style":
        return neededImages(value).forEach((url) => add("image", url));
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
