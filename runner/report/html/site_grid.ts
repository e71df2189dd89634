import { type Finding, hasErrors } from "../../model/finding.ts";
import type { PagePlaces, SiteSummary } from "../../model/report.ts";
import { type Content, type Markup, tag } from "../markup.ts";
import { scrollable, table } from "./parts.ts";

/** Pages with problems come first, then the drafts that are properly hidden, then the rest. */
function rankOf({ places, draft }: PagePlaces, hasFindings: boolean): number {
  if (Object.values(places).some((state) => state !== "shown")) return 0;
  return hasFindings ? 1 : draft ? 2 : 3;
}

function cell({ places }: PagePlaces, place: string): Markup {
  const state = Object.hasOwn(places, place) ? places[place] : undefined;
  if (state === "leaked" || state === "missing") {
    return tag("td", {}, tag("span", { class: `badge ${state}` }, state));
  }
  const attributes = { class: `dot ${state ?? "absent"}`, role: "img" };
  return tag("td", {}, tag("span", { ...attributes, "aria-label": state ?? "not shown" }));
}

function countCell(findings: Finding[] = []): Markup {
  const title = [...new Set(findings.map(({ rule }) => rule))].join(", ");
  const attributes = { class: `badge ${hasErrors(findings) ? "error" : "warning"}`, title };
  return tag("td", {}, findings.length > 0 && tag("span", attributes, findings.length));
}

function row(page: PagePlaces, places: readonly string[], last: Content): Markup {
  const draft = page.draft && [" ", tag("span", { class: "badge" }, "draft")];
  const name = tag("th", { scope: "row" }, tag("code", {}, page.page), draft);
  return tag("tr", {}, name, places.map((place) => cell(page, place)), last);
}

const LEGEND = tag(
  "p",
  { class: "legend" },
  tag("span", {}, tag("span", { class: "dot shown" }), " shown"),
  tag("span", {}, tag("span", { class: "dot absent" }), " not shown"),
  tag("span", {}, tag("span", { class: "badge leaked" }, "leaked"), " shown, but should be hidden"),
  tag("span", {}, tag("span", { class: "badge missing" }, "missing"), " should be shown"),
);

/** A table with a row for each page, and a column for each place that can show it. */
export function siteGrid({ places, pages, unchecked }: SiteSummary, findings: Finding[]): Content {
  const byPage = Map.groupBy(findings, ({ page }) => page);
  const isCounted = pages.some(({ page }) => byPage.has(page));
  const headings = ["source", ...places, ...isCounted ? ["findings"] : []]
    .map((place) => tag("th", { scope: "col" }, place));
  const rank = (each: PagePlaces): number => rankOf(each, byPage.has(each.page));
  const rows = pages.toSorted((a, b) => rank(a) - rank(b))
    .map((page) => row(page, places, isCounted && countCell(byPage.get(page.page))));
  return [
    scrollable("Pages and the places where they show", table("grid", headings, rows)),
    LEGEND,
    unchecked.map((text) =>
      tag("p", { class: "unchecked" }, tag("b", {}, "Not checked"), " ", text)
    ),
  ];
}
