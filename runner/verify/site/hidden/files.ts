import { valueAt } from "../../../base/plain_data.ts";
import { readText } from "../../../base/text_file.ts";
import {
  hiddenContentOf,
  type PageWithHiddenContent,
} from "../../../project/hidden/hidden_content.ts";
import { filesMentioned, pathsMentioned } from "../../../project/mentions.ts";
import type { Page } from "../../../project/page.ts";
import { folderOf } from "../../../project/site_paths.ts";
import { renderAgain } from "../advice.ts";
import { declaredResources, resourceMatcher } from "../drafts/resources.ts";
import type { Inspection } from "../inspection.ts";
import { linksIn } from "../output/links.ts";
import type { Violation } from "../rule.ts";
import { type Exposure, mergeExposures } from "./exposure.ts";
import { figureExposures } from "./figures.ts";

function usesOf({ output }: Inspection, page: Page): string[] {
  return output.pages.get(page.outputs[0]?.path)?.links.map(({ target }) => target) ?? [];
}

function resourceExposures(inspection: Inspection, pages: PageWithHiddenContent[]): Exposure[] {
  const { site: { config, tree }, output, pageAt } = inspection;
  if (config.outputDir === config.dir) return [];
  const wholesale = resourceMatcher(valueAt(config.data, "project", "resources"), "");
  const what = "A file that only hidden content uses is published";
  return pages.flatMap(({ page, text, hidden: all }) =>
    all.flatMap((hidden) => {
      const { start, end } = hidden.element;
      const copies = [...new Set(pathsMentioned(text.slice(start, end), folderOf(page.source)))]
        .filter((path) => output.files.has(path) && !pageAt(path))
        .filter((path) => tree.has(path) || usesOf(inspection, page).includes(path));
      return copies.map((path): Exposure => {
        const isDeclared = declaredResources([page], [path]).length > 0;
        const isMinor = !isDeclared && wholesale?.(path);
        const fix = isDeclared || isMinor
          ? `Take it out of \`${
            isMinor ? "project." : ""
          }resources\`, since Quarto copies it for ` +
            `the builds that link to it, and ${renderAgain(inspection)}.`
          : undefined;
        return { hidden, rule: "hidden-resource", path, what, fix, isMinor };
      });
    })
  );
}

/** The files that something public names. `resources` only copies, and so does not count. */
function publicFiles(inspection: Inspection, exposures: Exposure[]): Set<string> {
  const { site, output } = inspection;
  const hiding = hiddenContentOf(site).pages;
  const settings = (data: unknown): string =>
    JSON.stringify(data, (key, value) => key === "resources" ? undefined : value);
  const exposed = Map.groupBy(exposures, ({ hidden }) => hidden.page);
  const sheets = [...output.files].filter(([path]) => path.endsWith(".css"));
  return new Set([
    ...pathsMentioned(settings(site.config.data), ""),
    ...sheets.flatMap(([path, real]) =>
      linksIn(path, readText(real)).map(({ url }) => output.resolve(url, folderOf(path)))
    ),
    ...[...site.pages.values()].filter(({ draft }) => draft?.mode !== "gone").flatMap((page) => {
      const shown = hiding.get(page)?.shown;
      const own = exposed.get(page)?.map(({ path }) => path) ?? [];
      const named = shown === undefined
        ? filesMentioned(page)
        : pathsMentioned(`${shown}\n${settings(page.metadata)}`, folderOf(page.source));
      return [...named, ...usesOf(inspection, page).filter((path) => !own.includes(path))];
    }),
  ]);
}

/** Figures and resources that only hidden content has a use for. */
export function hiddenFileFaults(inspection: Inspection): Violation[] {
  const pages = [...hiddenContentOf(inspection.site).pages.values()];
  if (pages.length === 0) return [];
  const exposures = [figureExposures, resourceExposures].flatMap((find) => find(inspection, pages));
  if (exposures.length === 0) return [];
  const shared = publicFiles(inspection, exposures);
  return mergeExposures(inspection, exposures.filter(({ path }) => !shared.has(path)));
}
