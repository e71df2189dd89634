import { messageOf } from "../../../base/errors.ts";
import { remembered } from "../../../base/remembered.ts";
import { readText } from "../../../base/text_file.ts";
import type { Page } from "../../../project/page.ts";
import { folderOf, withoutExtension } from "../../../project/site_paths.ts";
import { mayHoldProse, textOfFile } from "../drafts/file_text.ts";
import { innerSiteAt } from "../facts/inner_sites.ts";
import type { Inspection } from "../inspection.ts";
import { readIndex, type WrittenEntry } from "../output/indexes.ts";
import { wordsOf } from "./pieces.ts";

/** A file of the output, or a page's share of one, as `wordsOf` gives it. */
export interface OwnText {
  path: string;
  words(): Promise<string> | string;
}

/** What Quarto adds to a source's stem to name the files that it makes of it. */
const ENDING = /(-preview|-speaker|\.(llms|out|embed|embed-preview|html|docx|pdf))?\.\w+$/;

/** The search index is too large to read once for each page, so each gets its own entries. */
function searchEntries({ output, pageAt }: Inspection): Map<Page | undefined, WrittenEntry[]> {
  if (!output.indexes.has("search.json")) return new Map();
  const entries = readIndex("search.json", readText(output.files.get("search.json")!));
  return Map.groupBy(entries, ({ url }) => pageAt(output.resolve(url, "")));
}

/** The feeds and listing pages that may quote each page. */
function quoters({ output, pageAt }: Inspection): Map<Page | undefined, { path: string }[]> {
  const feeds = [...output.indexes].filter(([path]) => !/^(search\.json|sitemap\.xml)$/.test(path));
  const listers = [...output.pages.values()]
    .map(({ path, listings }) => [path, listings.flatMap(({ links }) => links)] as const);
  const entries = [...feeds, ...listers]
    .flatMap(([path, links]) => links.map(({ target }) => ({ path, target })));
  return Map.groupBy(entries, ({ target }) => pageAt(target));
}

/** Finds the texts in the output that are made from a page, in this site and in those inside it. */
export function ownTextFinder(inspection: Inspection): (page: Page) => OwnText[] {
  const { site: { config, tree }, output, pageAt, note } = inspection;
  const inPlace = config.outputDir === config.dir;
  const files = [...output.files.keys()].filter(mayHoldProse).filter((path) =>
    !inPlace || (pageAt(path) ? pageAt(path)!.source !== path : innerSiteAt(inspection, path))
  );
  const byStem = Map.groupBy(files, (path) => {
    const inner = innerSiteAt(inspection, path);
    return path.slice(inner ? inner.folder.length + 1 : 0).replace(ENDING, "");
  });
  const books = files.filter((path) =>
    config.type === "book" && !folderOf(path) && !tree.has(path) && /\.(pdf|epub|docx)$/.test(path)
  );
  const searched = searchEntries(inspection);
  const quoting = quoters(inspection);
  const read = async (path: string): Promise<string> => {
    try {
      return wordsOf(await textOfFile(output.files.get(path)!, { isPage: output.pages.has(path) }));
    } catch (error) {
      note(`Hidden text in ${output.nameOf(path)}: ${messageOf(error)}`);
      return "";
    }
  };
  const readShared = remembered(read);
  return (page) => {
    const names = [page.source, ...page.includes.map(({ file }) => file)];
    const stems = [...names, ...page.outputs.map(({ path }) => path)].map(withoutExtension);
    // A script or a data file of the same name is not made from the page.
    const made = stems.flatMap((stem) => byStem.get(stem) ?? []).filter((path) =>
      pageAt(path)
        ? pageAt(path) === page
        : !tree.has(path) || /\.([qr]?md|ipynb|html)$/i.test(path)
    );
    const shared = [...books, ...quoting.get(page)?.map(({ path }) => path) ?? []];
    const entries = (searched.get(page) ?? []).map(({ text }) => text);
    return [
      ...[...new Set(made)].map((path) => ({ path, words: () => read(path) })),
      { path: "search.json", words: () => wordsOf(entries.join("\n")) },
      ...[...new Set(shared)].map((path) => ({ path, words: () => readShared(path) })),
    ];
  };
}
