import { join } from "node:path";
import { relativePosix } from "../base/paths.ts";
import { asList, type DataPath, valueAt } from "../base/plain_data.ts";
import { configFileIn, type ProjectConfig, readProjectConfig } from "./config.ts";
import type { FileTree } from "./file_tree.ts";
import { isGlob, pathMatcher } from "./globs.ts";
import { type Layer, type Location, metadataFilesOf } from "./layers.ts";
import type { Draft, DraftMode, Page } from "./page.ts";
import {
  anySpelling,
  decomposedNameFix,
  folderOf,
  pathFrom,
  withoutExtension,
} from "./site_paths.ts";
import { strayDraftLists } from "./stray_settings.ts";
import { byteOrderMarkFix, lateDraftFix, unreadDraftLine } from "./unread_front_matter.ts";

export type DraftCause = Omit<Draft, "mode">;

/** An entry of `website.drafts`, or of a list that was meant as one. */
export interface DraftEntry extends Location {
  written: string;
  pages: Page[];
  cause: DraftCause;
}

const IN_FRONT_MATTER = "Put `draft: true` at the top level of the page's own front matter";
const BOOK_FIX = "Books do not hide drafts. Take the chapter out of `book.chapters`, or list it " +
  "only in a profile.";

function isOn(value: unknown): boolean {
  return value === true || (typeof value === "string" && /^(true|yes|on)$/i.test(value));
}

function modeFrom(value: unknown): DraftMode | undefined {
  if (value === "preview") return "visible";
  return value === "gone" || value === "unlinked" || value === "visible" ? value : undefined;
}

/** A page's own `draft-mode` decides whether its content is shown, but not whether it is linked. */
export function draftModeOf({ data }: ProjectConfig, page?: Page): DraftMode {
  const site = modeFrom(valueAt(data, "website", "draft-mode")) ??
    modeFrom(valueAt(data, "book", "draft-mode")) ?? "gone";
  const own = modeFrom(page?.metadata["draft-mode"]) ?? site;
  return own === "visible" && site !== "visible" ? "unlinked" : own;
}

function unreadDraftCause(page: Page): DraftCause | undefined {
  const line = unreadDraftLine(page);
  const fix = "Remove the blank line after the opening `---`: with it, the front matter is text.";
  return line ? { reason: "marked `draft: true`", file: page.source, line, fix } : undefined;
}

/** The `draft: true` that applies to a page, if one does. */
export function ownDraftCause(page: Page, config: ProjectConfig): DraftCause | undefined {
  const paths: DataPath[] = [["format", page.outputs[0]?.format ?? "html", "draft"], ["draft"]];
  const [last] = [...page.layers, ...page.includes].toReversed().flatMap((layer) =>
    paths.filter((path) => valueAt(layer.data, ...path) !== undefined)
      .map((path) => ({ layer, path }))
  );
  if (!last) return unreadDraftCause(page);
  if (!isOn(valueAt(last.layer.data, ...last.path))) return undefined;
  const { layer, path } = last;
  const obeyed = path.length === 1 &&
    [...config.layers, ...page.folderLayers, page.document].includes(layer);
  const unreadFix = layer === page.document
    ? byteOrderMarkFix(page) ?? lateDraftFix(page)
    : undefined;
  const where = path.length > 1 ? "under a format" : `from ${layer.file}`;
  const fix = `${IN_FRONT_MATTER}: listings do not see it ${where}.`;
  return {
    reason: "marked `draft: true`",
    file: layer.file,
    line: layer.lineOf(path),
    fix: config.type === "book" ? BOOK_FIX : obeyed ? unreadFix : fix,
  };
}

function pagesNamed(written: string, folder: string, pages: ReadonlyMap<string, Page>): Page[] {
  const path = pathFrom(folder, written.trim().replace(/^\/+/, ""));
  if (pages.has(path)) return [pages.get(path)!];
  const namedAs = (spell: (path: string) => string): Page[] => {
    const matches = pathMatcher("", spell(path) || "\0");
    return [...pages.values()].filter(({ source, outputs }) =>
      matches(spell(source)) ||
      [withoutExtension(source), outputs[0]?.path ?? source].map(spell).includes(spell(path))
    );
  };
  const exactly = namedAs((path) => path);
  return exactly.length > 0 ? exactly : namedAs(anySpelling);
}

/** The file of a profile whose `metadata-files` has `file`, unless `_quarto.yml` has it too. */
function profileIncluding({ layers, dir }: ProjectConfig, file: string): Layer | undefined {
  const first = layers.find(({ data }) => metadataFilesOf(data, dir).includes(join(dir, file)));
  return first && /^_quarto(?:-.+|\.ya?ml\.local)$/.test(first.file) ? first : undefined;
}

/** What to change so that Quarto obeys an entry of a draft list, if it does not already. */
function draftListFix(
  config: ProjectConfig,
  { written, key, folder, file }: Record<"written" | "key" | "folder" | "file", string>,
  named: Page[],
): string | undefined {
  if (config.type === "book") return BOOK_FIX;
  if (folder !== "") {
    return `${IN_FRONT_MATTER}: the outer project renders it and ignores ${
      pathFrom(folder, file)
    }.`;
  }
  if (key !== "website") {
    return "Move the list to `website.drafts`, the only place where Quarto reads it.";
  }
  const profile = profileIncluding(config, file);
  if (profile) {
    return `Move \`website.drafts\` from ${file} into ${profile.file}: Quarto reads a profile's ` +
      "`metadata-files` too late to hide a draft.";
  }
  const onDisk = named[0] ? relativePosix(config.dir, named[0].path) : "";
  if (onDisk === written) return undefined;
  if (isGlob(written) || named.length > 1) {
    return `\`website.drafts\` takes no globs or folders: replace "${written}" with each path.`;
  }
  return decomposedNameFix(onDisk) ??
    `Write "${named[0]?.source}" in \`website.drafts\`: Quarto needs exactly that spelling.`;
}

function entriesIn(
  config: ProjectConfig,
  folder: string,
  pages: ReadonlyMap<string, Page>,
): DraftEntry[] {
  return [["website", "drafts"], ["book", "drafts"], ["drafts"]].flatMap((key) =>
    asList(valueAt(config.data, ...key)).flatMap((written, index) => {
      if (typeof written !== "string") return [];
      const { file, line } = config.locate([...key, index]);
      const place = { file: pathFrom(folder, file), line };
      const named = pagesNamed(written, folder, pages);
      const fix = draftListFix(config, { written, key: key[0], folder, file }, named);
      const cause = { ...place, reason: `named in \`${key.join(".")}\``, fix };
      return [{ ...place, written, pages: named, cause }];
    })
  );
}

/** The draft lists of a project, of the projects nested in it, and those that Quarto misses. */
export function draftEntries(
  config: ProjectConfig,
  tree: FileTree,
  pages: ReadonlyMap<string, Page>,
): DraftEntry[] {
  const folders = new Set([...pages.keys()].filter((source) => tree.has(source)).map(folderOf));
  for (const folder of folders) folders.add(folderOf(folder));
  const nested = [...folders].filter((folder) => folder && configFileIn(join(config.dir, folder)))
    .flatMap((folder) => entriesIn(readProjectConfig(join(config.dir, folder), []), folder, pages));
  const stray = strayDraftLists(config, pages).flatMap((entry) => {
    const { written, folder, key, file, line } = entry;
    const named = [folder, ""].map((from) => pagesNamed(written, from, pages))
      .find((found) => found.length > 0);
    const fix = config.type === "book" ? BOOK_FIX : entry.fix;
    const cause = { file, line, reason: `named in \`${key}\``, fix };
    return named ? [{ file, line, written, pages: named, cause }] : [];
  });
  return [...nested, ...stray, ...entriesIn(config, "", pages)];
}
