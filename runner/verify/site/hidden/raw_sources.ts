import { extname, join } from "node:path";
import { isDocument, kindOf } from "../../../base/paths.ts";
import { valueAt } from "../../../base/plain_data.ts";
import { stringsIn } from "../../../project/layers.ts";
import { pathsMentioned } from "../../../project/mentions.ts";
import { folderOf, pathFrom } from "../../../project/site_paths.ts";
import { renderAgain } from "../advice.ts";
import { resourceMatcher } from "../drafts/resources.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";

/** Whether the author offers the file: in `resources` that take in no page, or as a download. */
function offeredFiles({ site, published }: Inspection): (path: string) => boolean {
  const lists = [
    { written: valueAt(site.config.data, "project", "resources"), folder: "" },
    ...published.map(({ metadata, source }) => (
      { written: metadata.resources, folder: folderOf(source) }
    )),
  ];
  const matchers = lists.flatMap(({ written, folder }) =>
    stringsIn(written).flatMap((pattern) => resourceMatcher(pattern, folder) ?? [])
  );
  const downloads = new Set(published.flatMap(({ document, includes, metadata, source }) => {
    const lines = [document, ...includes].flatMap(({ body }) => body.split("\n"))
      .filter((line) => /download/i.test(line));
    const links = JSON.stringify([metadata["code-links"], metadata["other-links"]]);
    return pathsMentioned([...lines, links].join("\n"), folderOf(source));
  }));
  return (path) =>
    downloads.has(path) ||
    matchers.some((matches) => matches(path) && !published.some(({ source }) => matches(source)));
}

function causeOf({ output, pageAt }: Inspection, source: string): string {
  for (const { path, links } of output.pages.values()) {
    const region = links.find(({ target }) => target === source)?.region;
    const name = pageAt(path)?.source ?? path;
    if (region === "body") return `the link to it in ${name}`;
    if (region === "listing") return `the pattern that takes it into the listing of ${name}`;
    if (region) return "its entry in the navigation";
  }
  return "the `resources` pattern that copies it";
}

/** Sources that are left out of the render, and that Quarto has therefore copied as they are. */
export function rawSourceFaults(inspection: Inspection): Violation[] {
  const { site: { config, pages, unreadable }, output, pageAt } = inspection;
  if (config.outputDir === config.dir) return [];
  const refused = stringsIn(valueAt(config.data, "project", "render"))
    .filter((pattern) => pattern.startsWith("!")).map((pattern) => pathFrom("", pattern.slice(1)));
  // A kind of file that the site never renders, often notebooks, is there to be downloaded.
  const kinds = new Set([...pages.keys()].map((source) => extname(source)));
  const copies = [...output.files.keys()].filter((path) =>
    isDocument(path) && !pageAt(path) && !unreadable.has(path) &&
    (refused.includes(path) || (kinds.has(extname(path)) && !path.endsWith(".md"))) &&
    kindOf(join(config.dir, path)) === "file"
  );
  if (copies.length === 0) return [];
  const isOffered = offeredFiles(inspection);
  return copies.filter((path) => !isOffered(path)).map((path) => ({
    rule: "source-published",
    subject: path,
    message: "It is left out of the render, but its source is published as it is",
    fix: `Take away ${causeOf(inspection, path)}, and ${renderAgain(inspection)}. ` +
      "If it is meant as a download, name it in `project.resources`.",
    page: path,
    file: output.nameOf(path),
  }));
}
