import type { Element } from "../../../document/element.ts";
import { engineCells } from "../../../document/engine.ts";
import type { PageWithHiddenContent } from "../../../project/hidden/hidden_content.ts";
import { pathFrom, withoutExtension } from "../../../project/site_paths.ts";
import { renderAgain } from "../advice.ts";
import { innerSites } from "../facts/inner_sites.ts";
import type { Inspection } from "../inspection.ts";
import type { Exposure } from "./exposure.ts";

const FIGURE = /^(.*)_files\/figure-[\w-]+\/(.+?)(?:-output)?-\d+\.\w+$/;

/** The names after which knitr and Jupyter would call each cell's figures. */
function figureNames({ page }: PageWithHiddenContent): [Element, string[]][] {
  let unnamed = 0;
  // Jupyter's first cell is Quarto's own.
  return engineCells(page.full).map((
    cell,
    index,
  ) => [cell, cell.id ? [cell.id] : [`unnamed-chunk-${++unnamed}`, `cell-${index + 2}`]]);
}

/** The figures of hidden cells that are in the output. */
export function figureExposures(
  inspection: Inspection,
  pages: PageWithHiddenContent[],
): Exposure[] {
  const figures = Map.groupBy(
    inspection.output.files.keys(),
    (path) => FIGURE.exec(path)?.slice(1).join("\n"),
  );
  const folders = ["", ...innerSites(inspection).map(({ folder }) => folder)];
  const what = "A hidden cell's figure is published";
  const fix = "Quarto runs a hidden cell, and publishes its figures. Let the cell draw only for " +
    "the builds that show it (the variable QUARTO_PROFILE names the profiles), delete the page's " +
    `\`_files\` and \`_freeze\` folders, and ${renderAgain(inspection)}.`;
  return pages.flatMap((page) => {
    const stems = folders.map((folder) => pathFrom(folder, withoutExtension(page.page.source)));
    return figureNames(page).flatMap(([{ start }, names]) => {
      const hidden = page.hidden.find(({ element }) =>
        element.start <= start && start < element.end
      );
      if (!hidden) return [];
      return stems.flatMap((stem) => names.flatMap((name) => figures.get(`${stem}\n${name}`) ?? []))
        .map((path) => ({ hidden, rule: "hidden-figure", path, what, fix }));
    });
  });
}
