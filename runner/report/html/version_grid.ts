import type { TestResult } from "../../model/report.ts";
import { type Content, type Markup, tag } from "../markup.ts";
import { tally } from "../tallies.ts";
import { versionTable } from "../version_table.ts";
import { type AnchoredResult, scrollable, statusMark, table } from "./parts.ts";

/** A table with a row for each test and a column for each Quarto. Each mark links to its test. */
export function versionGrid(
  entries: readonly AnchoredResult[],
  results: readonly TestResult[],
): Content[] {
  const { versions, rows } = versionTable(results) ?? {};
  if (!versions || !rows) return [];
  const ids = new Map(entries.map(({ id, result }) => [result, id]));
  const link = (result: TestResult): Markup => {
    const id = ids.get(result);
    const label = `${result.name}: ${result.status}`;
    const attributes = { href: `#${id}`, "data-test": id, "aria-label": label };
    return tag("a", attributes, statusMark(result.status));
  };
  const headings = versions.map((version) =>
    tag(
      "th",
      { scope: "col" },
      `Quarto ${version}`,
      tag("small", {}, tally(results.filter(({ quarto }) => quarto === version))),
    )
  );
  const body = rows.map(({ name, cells }) =>
    tag(
      "tr",
      {},
      tag("th", { scope: "row" }, tag("code", {}, name)),
      cells.map((result) => tag("td", {}, result && link(result))),
    )
  );
  const grid = table("grid versions", [tag("th", { scope: "col" }, "test"), headings], body);
  return [tag("div", { class: "list" }, scrollable("Tests and the versions of Quarto", grid))];
}
