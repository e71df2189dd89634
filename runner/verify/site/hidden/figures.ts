import type { Element } from "../../../project/hidden/elements.ts";
import type { PageWithHiddenContent } from "../../../project/hidden/hidden_content.ts";
import { pathFrom, withoutExtension } from "../../../project/site_paths.ts";
import { renderAgain } from "../advice.ts";
import { innerSites } from "../facts/inner_sites.ts";
import type { Inspection } from "../inspection.ts";
import type { Exposure } from "./exposure.ts";

const FIGURE = /^(.*)_files\/figure-[\w-]+\/(.+?)(?:-output)?-\d+\.\w+$/;
const LABEL = /\{\w+[ ,]+([^,=}\s]+) *[,}]|label *= *["'](.+?)["']/;

/** The names after which knitr and Jupyter would call each cell's figures. */
function figureNames({ cells, text }: PageWithHiddenContent): [Element, string[]][] {
  let [unnamed, place] = [0, 1];
  return cells.map((cell) => {
    const header = text.slice(cell.start, text.indexOf("\n", cell.start));
    // Quarto itself draws these, and the engines do not count them.
    if (/\{(ojs|mermaid|dot)\b/.test(header)) return [cell, []];
    const label = cell.pairs.find(([key]) => key === "label")?.[1] ??
      LABEL.exec(header)?.slice(1).find(Boolean);
    place++;
    return [cell, label ? [label] : [`unnamed-chunk-${++unnamed}`, `cell-${place}`]];
  });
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
