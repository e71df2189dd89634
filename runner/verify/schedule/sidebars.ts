import { asList, isMapping, valueAt } from "../../base/plain_data.ts";
import { readText } from "../../base/text_file.ts";
import type { Violation } from "../../model/rule.ts";
import { isWebPageFormat } from "../../project/formats.ts";
import type { Page } from "../../project/page.ts";
import {
  generatedPath,
  listedDocs,
  SIDEBAR_CONTENTS,
} from "../../project/schedule/generated_files.ts";
import { isHidden } from "../../project/site.ts";
import { OLD_OUTPUT } from "../site/advice.ts";
import type { Inspection } from "../site/inspection.ts";

/** What one generated sidebar must show. */
interface Sidebar {
  pages: Page[];
  sections: string[];
}

/** What a page's sidebar links to, in order. */
interface Shown {
  path: string;
  line?: number;
  pages: Page[];
}

/** `how` ends a sentence about the sidebar. */
interface SidebarDifference {
  id: string;
  subject: string;
  how: string;
}

const RULE = "schedule-sidebar";

/** Quarto renders labels as markdown, so only plain ones can be looked for. */
const PLAIN_LABEL = /^[\p{L}\d]+( [\p{L}\d]+)*$/u;

/** A section is dropped if its landing page is hidden. One with no contents loses its link. */
function visibleItems(items: unknown, pageOf: (href: unknown) => Page | undefined): Sidebar {
  const parts = asList(items).filter(isMapping).map(({ href, section, contents }): Sidebar => {
    const page = pageOf(href);
    if (page && isHidden(page)) return { pages: [], sections: [] };
    const inner = visibleItems(contents, pageOf);
    const own = page && !(Array.isArray(contents) && contents.length === 0) ? [page] : [];
    return {
      pages: [...own, ...inner.pages],
      sections: [...inner.pages.length > 0 ? [`${section}`] : [], ...inner.sections],
    };
  });
  return {
    pages: [...new Set(parts.flatMap(({ pages }) => pages))],
    sections: parts.flatMap(({ sections }) => sections),
  };
}

function shownOn({ output, pageAt }: Inspection, page: Page): Shown | undefined {
  const [main] = page.outputs;
  const rendered = main && isWebPageFormat(main.format) && output.pages.get(main.path);
  if (!rendered || rendered.isBlank || page.metadata.sidebar !== undefined) return undefined;
  const links = rendered.links.filter(({ region }) => region === "sidebar");
  const pages = new Set(links.flatMap(({ target }) => pageAt(target) ?? []));
  return { path: main.path, line: links[0]?.line, pages: [...pages] };
}

function sidebarFix({ render }: Inspection): Violation["fix"] {
  return render
    ? "Let `autonav` alone decide these pages' sidebar: take out any other `sidebar` setting for " +
      "them, and any later `pre-render` step that writes one."
    : OLD_OUTPUT;
}

/** Pages that a sidebar lacks. One that is itself blank or missing has been reported already. */
function missingPages(inspection: Inspection, sidebar: Sidebar, shown: Shown): Violation[] {
  const { output } = inspection;
  const there = new Set(shown.pages);
  return sidebar.pages.filter((page) => {
    const path = page.outputs[0]?.path;
    return !there.has(page) && output.files.has(path) && !output.pages.get(path)?.isBlank;
  }).map((page) => ({
    rule: RULE,
    id: "page-missing",
    subject: page.source,
    message: "`autonav` puts it in the sidebar, but the sidebar does not have it",
    fix: sidebarFix(inspection),
    page: page.source,
    file: output.nameOf(shown.path),
    line: shown.line,
  }));
}

/** How a sidebar that has all its pages can still differ. `strays` must not be in it. */
function difference(
  sidebar: Sidebar,
  shown: Shown,
  strays: Set<Page>,
): SidebarDifference | undefined {
  const wanted = new Set(sidebar.pages);
  const there = new Set(shown.pages);
  const stray = shown.pages.find((page) => strays.has(page) && !wanted.has(page));
  if (stray) {
    const how = `has ${stray.source}, which \`autonav\` does not put there`;
    return { id: "page-extra", subject: stray.source, how };
  }
  // The sidebar's title links to the home page, wherever else that is listed.
  const isPlaced = (page: Page): boolean => page.outputs[0]?.path !== "index.html";
  const expected = sidebar.pages.filter((page) => there.has(page) && isPlaced(page));
  const found = shown.pages.filter((page) => wanted.has(page) && isPlaced(page));
  const at = expected.findIndex((page, index) => page !== found[index]);
  if (at === -1) return undefined;
  const pair = [found[at].source, expected[at].source];
  return { id: "order", subject: pair.join(", "), how: `has ${pair.join(" before ")}` };
}

function lostSection(
  { output }: Inspection,
  sidebar: Sidebar,
  shown: Shown,
): SidebarDifference | undefined {
  if (!new Set(shown.pages).isSupersetOf(new Set(sidebar.pages))) return undefined;
  const html = readText(output.files.get(shown.path)!);
  // The first is the sidebar's own title, which early copies of the extension leave out.
  const lost = sidebar.sections.slice(1).filter((name) => PLAIN_LABEL.test(name)).find((name) =>
    !html.includes(`>${name}<`)
  );
  if (!lost) return undefined;
  return { id: "section-missing", subject: lost, how: `lacks the section "${lost}"` };
}

/** Checks that the sidebar of each page that `autonav` lists matches the schedule. */
export function sidebarFaults(inspection: Inspection): Violation[] {
  if (!inspection.scheduled) return [];
  const { site, output, note, scheduled: { schedule } } = inspection;
  const name = generatedPath(schedule, SIDEBAR_CONTENTS);
  const layers = site.config.layers.filter(({ data }) => valueAt(data, "website", "sidebar"));
  const generated = layers.find(({ file }) => file === name);
  if (!generated) return [];
  const hasOwnItems = layers.some((layer) => {
    const own = valueAt(layer.data, "website", "sidebar");
    return layer !== generated && (Array.isArray(own) || valueAt(own, "contents") !== undefined);
  });
  if (hasOwnItems) note("autonav: only missing pages, because the project adds to the sidebar");
  const pages = new Map<unknown, Page | undefined>(
    listedDocs(schedule).map(({ href, doc: { target } }) => [
      href,
      target.kind === "page" ? site.pages.get(target.page) : undefined,
    ]),
  );
  const pageOf = (href: unknown): Page | undefined => pages.get(href) ?? site.pages.get(`${href}`);
  const strays = new Set(
    inspection.published.filter((page) =>
      pages.has(page.source) && page.outputs[0].path !== "index.html"
    ),
  );
  const { file, source, settings } = schedule;
  const place = { page: file, file, line: source.lineOf([settings.key, "autonav"]) };
  const judged = new Set<Page>();
  const faults = new Map<string | undefined, Violation>();
  const add = (fault: Violation): unknown =>
    faults.has(fault.page) || faults.set(fault.page, fault);
  for (const each of asList(valueAt(generated.data, "website", "sidebar"))) {
    const sidebar = visibleItems(valueAt(each, "contents"), pageOf);
    const views = sidebar.pages.filter((page) => !judged.has(page) && judged.add(page))
      .flatMap((page) => shownOn(inspection, page) ?? [])
      .filter((shown) => !hasOwnItems || shown.pages.some((page) => sidebar.pages.includes(page)));
    for (const shown of views) {
      missingPages(inspection, sidebar, shown).forEach(add);
      const found = hasOwnItems ? undefined : difference(sidebar, shown, strays) ??
        (shown === views[0] ? lostSection(inspection, sidebar, shown) : undefined);
      if (!found) continue;
      const name = output.nameOf(shown.path);
      const subject = `${name}, ${found.subject}`;
      const message = `The sidebar of ${name} ${found.how}`;
      add({ rule: RULE, id: found.id, subject, message, fix: sidebarFix(inspection), ...place });
    }
  }
  return [...faults.values()];
}
