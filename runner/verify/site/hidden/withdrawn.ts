import { valueAt } from "../../../base/plain_data.ts";
import { listingsOf } from "../../../project/listing/definitions.ts";
import { filesMentioned } from "../../../project/mentions.ts";
import { isExternal, withoutExtension } from "../../../project/site_paths.ts";
import { renderAgain } from "../advice.ts";
import { alsoIn } from "../disclosures.ts";
import { innerSiteAt } from "../facts/inner_sites.ts";
import { orphanPaths } from "../facts/orphans.ts";
import { filesOfOtherProfiles } from "../facts/other_profiles.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";

interface OfferedPage {
  /** The index's path, and that of the page that it offers. */
  path: string;
  page: string;
  line: number;
}

const SITE_INDEX = /^(search\.json|sitemap\.xml|llms\.txt)$/;

/** The entries of indexes and feeds that lead to a page that no source stands for. */
function strayEntries({ site: { config, tree }, output, pageAt }: Inspection): OfferedPage[] {
  return [
    // Quarto does not update an index that the user wrote.
    ...[...output.indexes].filter(([path]) => config.outputDir === config.dir || !tree.has(path)),
    ["listings.json", [...output.recorded.values()].flat()] as const,
  ].flatMap(([path, links]) =>
    links.filter(({ target }) => /\.(html|llms\.md)$/.test(target) && !isExternal(target))
      .map(({ target, line }) => ({ path, line, page: target.replace(/llms\.md$/, "html") }))
      .filter(({ page }) => !pageAt(page) && !pageAt(page.replace(/html$/, "llms.md")))
  );
}

/** Whether an item written in YAML may lead there, as it would after any render. */
function itemTargets({ published }: Inspection): (path: string) => boolean {
  const listers = published.filter((page) => listingsOf(page).length > 0);
  const named = new Set(listers.flatMap(filesMentioned));
  const hasItemFiles = listers.flatMap(listingsOf)
    .some(({ contents }) => contents?.some((each) => /\.ya?ml$/i.test(String(each))));
  return (path) => hasItemFiles || named.has(path);
}

/** Pages that the site no longer makes, and that search, the sitemap or a feed still offers. */
export function withdrawnFaults(inspection: Inspection): Violation[] {
  const { site, output } = inspection;
  const entries = strayEntries(inspection);
  if (entries.length === 0) return [];
  const orphans = new Set(orphanPaths(inspection));
  const isItem = itemTargets(inspection);
  // Other rules report a source that is unreadable, is another profile's, or differs only in case.
  const stemOf = (path: string): string => withoutExtension(path).toLowerCase();
  const ofOtherProfiles = filesOfOtherProfiles(inspection).map(({ source }) => source);
  const stems = new Set([...site.pages.keys(), ...site.unreadable, ...ofOtherProfiles].map(stemOf));
  const withdrawn = entries.filter(({ path, page }) =>
    (orphans.has(page) || !output.files.has(page)) && !stems.has(stemOf(page)) &&
    !innerSiteAt(inspection, page) && (SITE_INDEX.test(path) || !isItem(page))
  );
  const mayBeMade = valueAt(site.config.data, "project", "pre-render") !== undefined;
  return [...Map.groupBy(withdrawn, ({ page }) => page)].map(([page, group]) => {
    const [{ path, line }] = group;
    const stale = [...new Set([page, ...group.map((each) => each.path)])]
      .filter((each) => output.files.has(each));
    return {
      rule: "withdrawn-in-index",
      subject: path,
      message: `No source of the site makes this page any more, but ${path} still has it`,
      fix: `Delete ${stale.map(output.nameOf).join(", ")}, and ${renderAgain(inspection)}.`,
      isMinor: mayBeMade && output.files.has(page),
      page,
      file: output.nameOf(path),
      line,
      detail: alsoIn(output, group),
    };
  });
}
