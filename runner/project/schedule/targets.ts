import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { UserError } from "../../base/errors.ts";
import { readSourceDocument } from "../../base/front_matter.ts";
import { kindOf } from "../../base/paths.ts";
import { isMapping, valueAt } from "../../base/plain_data.ts";
import { remembered } from "../../base/remembered.ts";
import type { Target } from "./schedule.ts";

const SOURCE = /\.(qmd|md|ipynb|rmd|markdown)$/i;
const OUTPUT = /\.(html?|pdf|docx|pptx|odt|epub)$/i;

/** The names in a folder of the project; none if there is no such folder. */
export function namesIn(projectDir: string, folder: string): string[] {
  try {
    return readdirSync(join(projectDir, folder)).sort();
  } catch {
    return [];
  }
}

function outputFilesOf(path: string): unknown[] {
  try {
    const { data } = readSourceDocument(path);
    const formats = isMapping(data.format) ? Object.values(data.format) : [];
    return [data, ...formats].map((options) => valueAt(options, "output-file"));
  } catch (error) {
    // A broken page is reported where pages are read.
    if (error instanceof UserError) return [];
    throw error;
  }
}

function decoded(href: string): string {
  try {
    return decodeURI(href);
  } catch {
    return href;
  }
}

/** Returns a function that tells what an href names, reading each folder once. */
export function targetFinder(projectDir: string): (href: string | undefined) => Target {
  // Listing a folder, unlike asking for a file, minds case on every OS, as Quarto's draft list does.
  const names = remembered((folder) =>
    new Map(namesIn(projectDir, folder).map((name) => [name.normalize(), name]))
  );
  const sources = (folder: string): string[] =>
    [...names(folder).values()].filter((name) => SOURCE.test(name));
  const byStem = remembered((folder) =>
    // Reversed, so that a.qmd wins over the a.md or a.ipynb that a render of it left.
    new Map(
      sources(folder).sort((a, b) => +/\.qmd$/i.test(a) - +/\.qmd$/i.test(b))
        .map((name) => [name.replace(SOURCE, "").normalize(), name]),
    )
  );
  const byOutputFile = remembered((folder) =>
    new Map(
      sources(folder).flatMap((name) =>
        outputFilesOf(join(projectDir, folder, name)).filter((file) => typeof file === "string")
          .map((file) => [file.replace(OUTPUT, "").normalize(), name])
      ),
    )
  );

  function find(path: string): Target | undefined {
    const [folder, name] = [posix.dirname(path), posix.basename(path).normalize()];
    const page = (source?: string): Target | undefined =>
      source === undefined ? undefined : { kind: "page", page: posix.join(folder, source) };
    const present = name === "." ? name : names(folder).get(name);
    if (SOURCE.test(name)) return page(present);
    if (present && kindOf(join(projectDir, folder, present)) === "folder") {
      return find(posix.join(path, "index.html")) ?? { kind: "file" };
    }
    if (present && !/\.html?$/i.test(name)) return { kind: "file" };
    const stem = name.replace(OUTPUT, "");
    return page(byStem(folder).get(stem) ?? byOutputFile(folder).get(stem)) ??
      (present ? { kind: "file" } : undefined);
  }

  return (href) => {
    if (!href) return { kind: "none" };
    if (/^([a-z][a-z\d+.-]+:|\/\/|www\.|#)/i.test(href)) return { kind: "url" };
    const path = posix.normalize(href.trim().replaceAll("\\", "/").replace(/^\/+/, ""));
    if (/^(\.\.(\/|$)|[a-z]:)/i.test(path)) return { kind: "outside" };
    const found = find(path) ?? find(decoded(path));
    if (found) return found;
    // A link to a part of a page, such as syllabus.qmd#exams, does not schedule the whole page.
    const whole = path.replace(/[#?].*/s, "");
    return whole !== path && find(whole) ? { kind: "fragment" } : { kind: "missing", path };
  };
}
