import type { Report } from "../../model/report.ts";
import { type Content, type Markup, startTag, tag, trusted } from "../markup.ts";
import { WORST_FIRST } from "../tallies.ts";
import { CHART_STYLE } from "./chart_style.ts";
import { filterControls, header, verdictOf } from "./header.ts";
import { type AnchoredResult, panel } from "./parts.ts";
import { PICTURE_SCRIPT, PICTURE_STYLE } from "./pictures.ts";
import { scheduleChart } from "./schedule_chart.ts";
import { SCRIPT } from "./script.ts";
import { siteGrid } from "./site_grid.ts";
import { STYLE } from "./style.ts";
import { testList } from "./test_list.ts";
import { versionGrid } from "./version_grid.ts";
import { workerChart } from "./worker_chart.ts";

interface PageSection {
  id: string;
  title: string;
  content: Content[];
}

const POLICY =
  "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

function needsAttention({ result }: AnchoredResult): boolean {
  return result.status === "failed" || result.status === "flaky" ||
    result.gone !== undefined || result.findings.some(({ severity }) => severity === "warning");
}

/** Failures come first and the long list of passes last, so that nothing hides below it. */
function sectionsOf(report: Report): PageSection[] {
  const entries = report.tests
    .toSorted((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status))
    .map((result, at): AnchoredResult => ({ id: `test-${at + 1}`, result }));
  const problems = entries.filter(needsAttention);
  const rest = entries.filter((entry) => !needsAttention(entry));
  const sites = entries.flatMap(({ id, result }) =>
    result.site ? [{ id, result, site: result.site }] : []
  );
  const schedules = sites.flatMap(({ site, ...entry }) =>
    site.schedule?.docs.length ? [{ ...entry, schedule: site.schedule }] : []
  );
  return [
    { id: "versions", title: "Versions", content: versionGrid(entries, report.tests) },
    { id: "problems", title: "Problems", content: testList(problems) },
    {
      id: "sites",
      title: "Where pages show",
      content: sites.filter(({ site }) => site.pages.length + site.unchecked.length > 0)
        .map((entry, at) => panel(entry, at, siteGrid(entry.site, entry.result.findings))),
    },
    {
      id: "schedules",
      title: "Schedule",
      content: schedules.map((entry, at) =>
        panel(entry, at, scheduleChart(entry.schedule, report.startedAt))
      ),
    },
    { id: "workers", title: "What ran when", content: workerChart(entries) },
    { id: "tests", title: problems.length > 0 ? "Other tests" : "Tests", content: testList(rest) },
  ].filter(({ content }) => content.length > 0);
}

function section({ id, title, content }: PageSection): Markup {
  const heading = tag("h2", { id: `${id}-title` }, title);
  return tag("section", { id, "aria-labelledby": `${id}-title` }, heading, content, "\n");
}

/** A whole run as one page, which loads nothing and is readable with its script turned off. */
export function htmlReport(report: Report): string {
  const sections = sectionsOf(report);
  const links = sections.map(({ id, title }) => tag("a", { href: `#${id}` }, title));
  const head = tag(
    "head",
    {},
    startTag("meta", { charset: "utf-8" }),
    startTag("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    startTag("meta", { "http-equiv": "Content-Security-Policy", content: POLICY }),
    tag("title", {}, `${verdictOf(report).text} · quarto-smoke`),
    tag("style", {}, trusted(STYLE + CHART_STYLE + PICTURE_STYLE)),
  );
  const body = tag(
    "body",
    {},
    header(report),
    report.tests.length > 0 && tag(
      "div",
      { class: "toolbar" },
      filterControls(report.tests),
      tag("nav", { "aria-label": "Sections" }, links),
    ),
    tag("main", {}, tag("p", { id: "matches", role: "status" }), sections.map(section)),
    report.tests.length > 0 && tag("script", {}, trusted(PICTURE_SCRIPT + SCRIPT)),
  );
  return `<!doctype html>\n${tag("html", { lang: "en" }, head, "\n", body).source}\n`;
}
