import { join } from "node:path";
import { kindOf } from "../../../base/paths.ts";
import { valueAt } from "../../../base/plain_data.ts";
import { readText } from "../../../base/text_file.ts";
import { inFolders, type Matcher, pathMatcher } from "../../../project/globs.ts";
import { stringsIn } from "../../../project/layers.ts";
import { filesMentioned, pathsMentioned } from "../../../project/mentions.ts";
import type { Page } from "../../../project/page.ts";
import { folderOf, withoutExtension } from "../../../project/site_paths.ts";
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

/** The copied files that a draft names or loads, and those that its style sheets and scripts name. */
function copiesUsedBy({ site, output }: Inspection, draft: Page, copies: Set<string>): Set<string> {
  const loaded = draft.outputs.flatMap(({ path }) => output.pages.get(path)?.uses ?? []);
  const used = new Set([...filesMentioned(draft), ...loaded]).intersection(copies);
  for (const path of used) {
    if (!/\.(css|js|html)$/i.test(path)) continue;
    const named = pathsMentioned(readText(site.tree.get(path)!, path), folderOf(path));
    for (const each of named) if (copies.has(each)) used.add(each);
  }
  return used;
}

/** Figures and resources that drafts have a use for. Something published may have one too. */
export function resourceLeaks(inspection: Inspection): Leak[] {
  const { site, output, pageAt } = inspection;
  const gone = inspection.drafts.filter((draft) => mustBeGone(inspection, draft));
  if (gone.length === 0) return [];
  const inPlace = site.config.outputDir === site.config.dir;
  if (inPlace) inspection.note("Drafts' resources: the output folder is the project itself");
  const loose = [...output.files.keys()].filter((path) =>
    !pageAt(path) && !output.indexes.has(path) && !ALWAYS_COPIED.test(path)
  );
  const figures = Map.groupBy(loose, (path) => FIGURE.exec(path)?.[1]);
  const copies = new Set(inPlace ? [] : loose.filter((path) => site.tree.has(path)));
  // A pattern such as "*.json" also fits what Quarto makes, but `resources` only ever copies.
  const declarable = inPlace ? [] : loose.filter((path) => kindOf(join(site.config.dir, path)));
  const wholesale = resourceMatcher(valueAt(site.config.data, "project", "resources"), "");
  return gone.flatMap((draft): Leak[] => {
    const stem = withoutExtension(draft.source);
    const made = pageAt(`${stem}.llms.md`) === draft ? figures.get(stem) ?? [] : [];
    const declared = new Set(
      declaredResources([draft], draft.metadata.resources ? declarable : []),
    );
    const used = declared.union(copiesUsedBy(inspection, draft, copies)).difference(new Set(made));
    const toRemove = { draft, removable: "file", needsGuard: true } as const;
    return [
      ...made.map((path) => ({
        ...toRemove,
        rule: "draft-figure",
        path,
        what: "Its figure is published",
      })),
      ...[...used].map((path): Leak => {
        const leak = {
          rule: "draft-resource",
          path,
          what: "A file that only drafts use is published",
        };
        if (declared.has(path) || !wholesale?.(path)) return { ...toRemove, ...leak };
        // The project asks for it by name, so it may be meant for everyone.
        return {
          draft,
          ...leak,
          fix: "Narrow `project.resources`, which copies it.",
          isMinor: true,
        };
      }),
    ];
  });
}
