import { inFolders, type Matcher, pathMatcher } from "../../../project/globs.ts";
import { stringsIn } from "../../../project/layers.ts";
import type { Page } from "../../../project/page.ts";
import { folderOf, withoutExtension } from "../../../project/site_paths.ts";
import { type Inspection, mustBeGone } from "../inspection.ts";
import { canReadLinks } from "../output/links.ts";
import type { Leak } from "./leak.ts";
import { originalOf } from "./origin.ts";
import { ANYWHERE, sourceSearch } from "./source_names.ts";
import { useReader } from "./uses.ts";

const FIGURE = /^(.*)_files\//;
const FOR_THE_SITE = /^(CNAME|robots\.txt|_redirects|\.nojekyll|listings\.json|404\.html)$/;
const NOTEBOOK_VIEW = /[.-](embed-)?preview\.html$/;

export function resourceMatcher(written: unknown, folder: string): Matcher | undefined {
  const matchers = (negated: boolean): Matcher[] =>
    stringsIn(written).filter((pattern) => pattern.startsWith("!") === negated)
      .map((pattern) => pathMatcher(folder, pattern.replace(/^!/, ""), /^!|\*/.test(pattern)))
      .flatMap((matches) => [matches, inFolders(matches)]);
  const wanted = matchers(false);
  const unwanted = matchers(true);
  if (wanted.length === 0) return undefined;
  return (path) => wanted.some((test) => test(path)) && !unwanted.some((test) => test(path));
}

/** The `resources` of some pages, with each distinct list matched once. */
export function declaredResources(pages: Page[], paths: string[]): string[] {
  const lists = new Map<string, Matcher | undefined>();
  for (const { metadata: { resources }, source, layers } of pages) {
    if (!resources) continue;
    const writers = layers.filter(({ data }) => data.resources).map(({ file }) => file);
    for (const folder of [source, ...writers].map(folderOf)) {
      const key = JSON.stringify([folder, resources]);
      if (!lists.has(key)) lists.set(key, resourceMatcher(resources, folder));
    }
  }
  return [...lists.values()].flatMap((matches) => matches ? paths.filter(matches) : []);
}

/** Whether a path is a file that pages use, as opposed to a page, an index or a library. */
function isResource(inspection: Inspection, path: string): boolean {
  const { output, pageAt } = inspection;
  if (pageAt(path) || output.indexes.has(path) || FOR_THE_SITE.test(path)) return false;
  if (useReader(inspection).isLibrary(path)) return false;
  // Another profile or project may have rendered pages into this folder.
  const { version, isRedirect } = output.pages.get(path) ?? {};
  return !(version || isRedirect) || NOTEBOOK_VIEW.test(path) ||
    originalOf(inspection, path) !== undefined;
}

/** Whether the output shows all that a draft links to. An empty page or a PDF does not. */
function showsItsLinks(inspection: Inspection, { outputs }: Page): boolean {
  const { readable } = useReader(inspection);
  return outputs.length > 0 &&
    outputs.every(({ path }) =>
      readable.has(path) && canReadLinks(path) && !inspection.output.pages.get(path)?.isBlank
    );
}

/**
 * The figures and other files that drafts use. Something published may use them too. `ownFiles` are
 * the drafts' pages and other formats.
 */
export function resourceLeaks(inspection: Inspection, ownFiles: Leak[]): Leak[] {
  const { site, output, pageAt } = inspection;
  const gone = inspection.drafts.filter((draft) => mustBeGone(inspection, draft));
  if (gone.length === 0) return [];
  const { isLibrary, usesOf } = useReader(inspection);
  const inPlace = site.config.outputDir === site.config.dir;
  if (inPlace) inspection.note("Drafts' resources: the output folder is the project itself");
  const own = new Set(ownFiles.map(({ path }) => path));
  const resources = new Set(
    [...output.files.keys()].filter((path) => isResource(inspection, path) && !own.has(path)),
  );
  const figures = Map.groupBy(resources, (path) => FIGURE.exec(path)?.[1]);
  // A pattern such as "*.json" also fits what Quarto makes, but `resources` only ever copies.
  const copies = inPlace ? [] : [...resources].filter((path) => originalOf(inspection, path));
  const namedInSource = sourceSearch(site.config.dir, copies, ANYWHERE);

  function filesUsedBy(draft: Page, itsFigures: string[]): string[] {
    const named = [
      ...declaredResources([draft], copies),
      ...showsItsLinks(inspection, draft) ? [] : namedInSource(draft),
    ];
    const starts = [...draft.outputs.map(({ path }) => path), ...itsFigures, ...named];
    const { files } = usesOf(starts, (path) => isLibrary(path) || isResource(inspection, path));
    return [...files.union(new Set(named))]
      .filter((path) => resources.has(path) && !itsFigures.includes(path));
  }

  return gone.flatMap((draft): Leak[] => {
    const stem = withoutExtension(draft.source);
    const itsFigures = pageAt(`${stem}.llms.md`) === draft ? figures.get(stem) ?? [] : [];
    const leaks = (paths: string[], rule: string, what: string): Leak[] =>
      paths.map((path) => ({ draft, rule, path, what, removable: "file", needsGuard: true }));
    const used = inPlace ? [] : filesUsedBy(draft, itsFigures);
    return [
      ...leaks(itsFigures, "draft-figure", "Its figure is published"),
      ...leaks(used, "draft-resource", "A file that only drafts use is published"),
    ];
  });
}
