import { posix } from "node:path";
import type { Page } from "../../../project/page.ts";
import { decodeUrl, folderOf, isExternal, pathFrom } from "../../../project/site_paths.ts";
import type { Inspection } from "../inspection.ts";
import type { Reference } from "../output/page.ts";
import { literally, type SourcePlace, sourcesOf } from "./places.ts";

const BEFORE_URL = `\\s"'(<=,[`;

/** The ways in which a source may have written a URL, the most exact first. */
function spellingsOf({ url, target }: Reference): RegExp[] {
  const [path, ...rest] = url.replace(/\?[^#]*/, "").split("#");
  const either = (text: string): string => `(?:${literally(text)}|${literally(decodeUrl(text))})`;
  const fragment = either(rest.join("#").replace(/^\/+/, ""));
  const end = rest.length > 0 ? `(?:\\?[^#\\s]*)?#/*${fragment}` : "";
  const spelt = (start: string, name: string): RegExp => {
    const stem = name.replace(/\.html$/, "");
    const file = either(stem) + (stem === name ? "" : "\\.(?:html|[qRr]?md|ipynb)");
    return new RegExp(`(?<![^${BEFORE_URL}])${start}${file}${end}(?![\\w#-]|[./]\\w)`);
  };
  if (path === "" || isExternal(path)) return [spelt("", path)];
  // Quarto makes a path from the top of the site into a relative one.
  const exact = [...new Set([path.replace(/^(\.{0,2}[\\/])+/, ""), target])].filter(Boolean);
  const name = posix.basename(path.replaceAll("\\", "/"));
  return [
    ...exact.map((each) => spelt("(?:\\.{0,2}[\\\\/])*", each)),
    ...name.startsWith("index.") ? [] : [spelt(`(?:[^${BEFORE_URL}:]*[\\\\/])?`, name)],
  ];
}

/** Where pages set the `image` of their cards, by its path in the output. */
function cardImages({ published }: Inspection): Map<string, SourcePlace> {
  return new Map(
    published.flatMap(({ source, layers, metadata: { image } }): [string, SourcePlace][] => {
      const layer = typeof image === "string" &&
        layers.findLast(({ data }) => data.image === image);
      if (!layer) return [];
      const place = { file: layer.file, line: layer.lineOf(["image"]), written: image };
      return [[pathFrom(folderOf(source), image), place]];
    }),
  );
}

/** Finds where the sources have a URL of a page. */
export function urlFinder(
  inspection: Inspection,
): (page: Page | undefined, reference: Reference) => SourcePlace | undefined {
  const sources = sourcesOf(inspection.site);
  const cards = cardImages(inspection);
  return (page, reference) => {
    const card = reference.region === "listing" ? cards.get(reference.target) : undefined;
    return card ?? sources.find(page, reference.region, spellingsOf(reference));
  };
}
