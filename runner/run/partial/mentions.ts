// Quarto gives a page's title to the navigation, and drops or rewrites each link to its source. So
// whatever mentions a page depends on it. Like the search for inputs, this errs towards too much.
import { posix } from "node:path";
import { isMapping, valueAt } from "../../base/plain_data.ts";
import { remembered } from "../../base/remembered.ts";
import { readText } from "../../base/text_file.ts";
import type { Page } from "../../project/page.ts";
import type { Schedule } from "../../project/schedule/mod.ts";
import type { Site } from "../../project/site.ts";
import { decodeUrl, folderOf, pathFrom } from "../../project/site_paths.ts";

/** What the files of one page's render speak of. */
export interface Mentions {
  pages: string[];
  /** The schedule, or a file that is made from it. */
  schedule: boolean;
}

const TEXT = /\.(?:\w*md|rmarkdown|ipynb|ya?ml|lua|ejs|html|r|py|jl)$|execute-results/i;
const PROGRAM = /\.(?:lua|ejs|ejs\.md)$/;
/** The project's settings are read as data, and the rest reaches no page. */
const UNREAD = /^_quarto\b|(?:^|\/)_extensions\/.*(?:readme\.md|scheduled-docs\/[^/]*\.yml)$/i;
const NAME =
  /(\}?)((?:[^\s"'`<>()[\]{}=,:|*]){0,300}?\.(?:qmd|r?md|rmarkdown|ipynb|py|jl|r))(?![\w/])/gi;

/** The words of a text that end like a page's source. One that follows `}` starts with it. */
function sourceNamesIn(text: string): string[] {
  const words = text.split(/\s+/).filter((word) =>
    /\.(?:\w*md|rmarkdown|ipynb|py|jl|r)\b/i.test(word)
  );
  return [...new Set(words.flatMap((word) => word.match(NAME) ?? []))];
}

/**
 * The pages that `name` may mean in `folder`. What is no page's path may be the end of one: the
 * rest could stand before a space, or come from a shortcode or a filter.
 */
function pagesNamed(name: string, folder: string, { pages }: Site): string[] {
  const written = decodeUrl(name).replaceAll("\\", "/").normalize();
  const exact = [folder, ""].map((from) => pathFrom(from, written)).filter((path) =>
    pages.has(path)
  );
  const end = written.replace(/^\}?(?:\.*\/)*/, "");
  return exact.length > 0 ? exact : [...pages.keys()].filter((source) => source.endsWith(end));
}

export function mentionsSchedule(text: string, schedule: Schedule | undefined): boolean {
  const names = schedule ? [posix.basename(schedule.file), schedule.settings.filesDir] : [];
  return names.some((name) => text.includes(name));
}

/** `nameOf` gives a file's path in the project, and `copyOf` where to read it. */
export function mentionReader(
  site: Site,
  schedule: Schedule | undefined,
  nameOf: (path: string) => string,
  copyOf: (path: string) => string,
): (page: Page, paths: string[]) => Mentions {
  const scheduled = sourceNamesIn(schedule?.lines.join("\n") ?? "");
  const read = remembered((path): { names: string[]; schedule: boolean } => {
    const name = nameOf(path);
    const isSetting = site.config.layers.some(({ file }) => file === name);
    const text = TEXT.test(name) && !UNREAD.test(name) && !isSetting ? readText(copyOf(path)) : "";
    // A program may put anything before a name.
    const names = sourceNamesIn(text).map((each) => PROGRAM.test(name) ? `}${each}` : each);
    return { names, schedule: mentionsSchedule(text, schedule) };
  });
  return ({ source }, paths) => {
    const files = paths.map(read);
    const schedule = files.some((file) => file.schedule);
    const names = [...files.flatMap((file) => file.names), ...schedule ? scheduled : []];
    const pages = new Set(names.flatMap((name) => pagesNamed(name, folderOf(source), site)));
    return { pages: [...pages].sort(), schedule };
  };
}

/** What `auto` and `contents` give a sidebar to fill itself from, up to the first wildcard. */
function automaticStarts(value: unknown, key = ""): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => automaticStarts(each, key));
  if (isMapping(value)) {
    return Object.keys(value).flatMap((key) => automaticStarts(value[key], key));
  }
  if (!value || !["auto", "contents", "sidebar"].includes(key)) return [];
  if (value === true || value === "auto") return [""];
  return [pathFrom("", String(value).replace(/^!|[*?[{].*/g, ""))];
}

/** The pages that the project's settings mention, or that a sidebar finds by itself. */
export function pagesInNavigation(site: Site, settings: unknown): Page[] {
  const named = sourceNamesIn(JSON.stringify(settings).replace(/\\[n"]/g, " "))
    .flatMap((name) => pagesNamed(name, "", site));
  const starts = ["website", "book"]
    .flatMap((key) => automaticStarts(valueAt(settings, key, "sidebar"), "sidebar"));
  return [...site.pages.values()]
    .filter(({ source }) => named.includes(source) || starts.some((each) => source.includes(each)));
}
