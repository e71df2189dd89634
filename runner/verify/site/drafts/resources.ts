import { valueAt } from "../../../base/plain_data.ts";
import { readText } from "../../../base/text_file.ts";
import { inFolders, type Matcher, pathMatcher } from "../../../project/globs.ts";
import { stringsIn } from "../../../project/layers.ts";
import { filesMentioned, pathsMentioned } from "../../../project/mentions.ts";
import type { Page } from "../../../project/page.ts";
import { folderOf, withoutExtension } from "../../../project/site_paths.ts";
import { LEAVE_OUT } from "../advice.ts";
import { type Inspection, mustBeGone } from "../inspection.ts";
import type { Leak } from "./leak.ts";

const FIGURE = /^(.*)_files\/(?!libs\/)/;
const ALWAYS_COPIED = /^(CNAME|robots\.txt|_redirects|\.nojekyll)$/;

export function resourceMatcher(written: unknown, folder: string): Matcher | undefined {
  const [wanted, unwanted] = [false, true].map((negated) =>
    stringsIn(written).filter((pattern) => pattern.startsWith("!") === negated)
      .map((pattern) => pathMatcher(folder, pattern.replace(/^!/, ""), /^!|\*/.test(pattern)))
      .flatMap((matches) => [matches, inFolders(matches)])
  );
  if (wanted.length === 0) return undefined;
  return (path) => wanted.some((test) => test(path)) && !unwanted.some((test) => test(path));
}

/** The `resources` of some pages, with each distinct list matched once. */
function declaredResources(pages: Page[], paths: string[]): string[] {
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

/** Every file of the output that something public has a use for. */
function publicUses(
  inspection: Inspection,
  gone: Set<Page | undefined>,
  paths: string[],
): Set<string> {
  const { site, output, pageAt } = inspection;
  const pages = [...site.pages.values()].filter((page) => !gone.has(page));
  const rendered = [...output.pages.values()].filter(({ path }) => !gone.has(pageAt(path)));
  const sheets = [...output.files].filter(([path]) => path.endsWith(".css"));
  return new Set([
    ...rendered.flatMap(({ links, uses }) => [...links.map(({ target }) => target), ...uses]),
    ...pages.flatMap(filesMentioned),
    ...pathsMentioned(JSON.stringify(site.config.data), ""),
    ...sheets.flatMap(([path, real]) => pathsMentioned(readText(real), folderOf(path))),
    ...declaredResources(pages, paths),
  ]);
}

/** Figures and resources that only drafts have a use for. */
export function resourceLeaks(inspection: Inspection): Leak[] {
  const { site, output, pageAt } = inspection;
  const gone = inspection.drafts.filter((draft) => mustBeGone(inspection, draft));
  if (gone.length === 0) return [];
  const inPlace = site.config.outputDir === site.config.dir;
  if (inPlace) inspection.note("Drafts' resources: the output folder is the project itself");
  const loose = [...output.files.keys()].filter((path) =>
    !pageAt(path) && !ALWAYS_COPIED.test(path)
  );
  const figures = Map.groupBy(loose, (path) => FIGURE.exec(path)?.[1]);
  const copies = new Set(inPlace ? [] : loose.filter((path) => site.tree.has(path)));
  const wholesale = resourceMatcher(valueAt(site.config.data, "project", "resources"), "");
  const leaks = gone.flatMap((draft): Leak[] => {
    const stem = withoutExtension(draft.source);
    const made = pageAt(`${stem}.llms.md`) === draft ? figures.get(stem) ?? [] : [];
    const declared = new Set(draft.metadata.resources ? declaredResources([draft], loose) : []);
    const used = new Set([
      ...declared,
      ...filesMentioned(draft).filter((path) => copies.has(path)),
    ]);
    for (const path of made) used.delete(path);
    return [
      ...made.map((path): Leak => (
        { draft, rule: "draft-figure", path, what: "Its figure is published", fix: LEAVE_OUT }
      )),
      ...[...inPlace ? [] : used].map((path): Leak => {
        const isMinor = !declared.has(path) && wholesale?.(path);
        const fix = isMinor
          ? "Narrow `project.resources`, which copies it."
          : declared.has(path)
          ? LEAVE_OUT
          : undefined;
        const what = "A file that only drafts use is published";
        return { draft, rule: "draft-resource", path, what, fix, isMinor };
      }),
    ];
  });
  if (leaks.length === 0) return [];
  const shared = publicUses(inspection, new Set(gone), leaks.map(({ path }) => path));
  return leaks.filter(({ path }) => !shared.has(path));
}
