import { join, posix } from "node:path";
import { orNothing, unlessUserError } from "../../base/errors.ts";
import { kindOf } from "../../base/paths.ts";
import { isMapping, valueAt } from "../../base/plain_data.ts";
import { remembered } from "../../base/remembered.ts";
import { namesIn } from "../../base/walk.ts";
import { readSourceDocument } from "../../document/source.ts";
import { anySpelling } from "../site_paths.ts";
import type { Target } from "./schedule.ts";

const SOURCE = /\.(qmd|md|ipynb|rmd|markdown)$/i;
const OUTPUT = /\.(html?|pdf|docx|pptx|odt|epub)$/i;

function outputFilesOf(path: string): unknown[] {
  // A broken page is reported where pages are read.
  const data = unlessUserError(() => readSourceDocument(path).data);
  if (!data) return [];
  const formats = isMapping(data.format) ? Object.values(data.format) : [];
  return [data, ...formats].map((options) => valueAt(options, "output-file"));
}

function decoded(href: string): string {
  return orNothing(() => decodeURI(href)) ?? href;
}

/** Looks a name up as it is written, and then in any spelling. Of equal names, the last counts. */
function finderOf(entries: [string, string][]): (name: string) => string | undefined {
  const exact = new Map(entries.map(([name, value]) => [name.normalize(), value]));
  const loose = new Map(entries.map(([name, value]) => [anySpelling(name), value]));
  return (name) => exact.get(name.normalize()) ?? loose.get(anySpelling(name));
}

/** Returns a function that tells what an href names, reading each folder once. */
export function targetFinder(projectDir: string): (href: string | undefined) => Target {
  const names = remembered((folder) => namesIn(join(projectDir, folder)));
  const byName = remembered((folder) => finderOf(names(folder).map((name) => [name, name])));
  const sources = (folder: string): string[] => names(folder).filter((name) => SOURCE.test(name));
  const byStem = remembered((folder) =>
    // Sorted, so that a.qmd wins over the a.md or a.ipynb that a render of it left.
    finderOf(
      sources(folder).sort((a, b) => +/\.qmd$/i.test(a) - +/\.qmd$/i.test(b))
        .map((name) => [name.replace(SOURCE, ""), name]),
    )
  );
  const byOutputFile = remembered((folder) =>
    finderOf(
      sources(folder).flatMap((name) =>
        outputFilesOf(join(projectDir, folder, name)).filter((file) => typeof file === "string")
          .map((file): [string, string] => [file.replace(OUTPUT, ""), name])
      ),
    )
  );

  /** The folders that `written` may mean, as the disk spells them, the exact spelling first. */
  function foldersOnDisk(written: string): string[] {
    if (written === ".") return [written];
    const name = posix.basename(written);
    return foldersOnDisk(posix.dirname(written)).flatMap((parent) =>
      names(parent).filter((each) => anySpelling(each) === anySpelling(name))
        .sort((a, b) => +(b === name) - +(a === name)).map((each) => posix.join(parent, each))
    );
  }

  function findIn(folder: string, name: string): Target | undefined {
    const page = (source?: string): Target | undefined => {
      const onDisk = source && posix.join(folder, source);
      return onDisk ? { kind: "page", page: onDisk.normalize(), onDisk } : undefined;
    };
    const present = name === "." ? name : byName(folder)(name);
    if (SOURCE.test(name)) return page(present);
    if (present && kindOf(join(projectDir, folder, present)) === "folder") {
      return findIn(posix.join(folder, present), "index.html") ?? { kind: "file" };
    }
    if (present && !/\.html?$/i.test(name)) return { kind: "file" };
    const stem = name.replace(OUTPUT, "");
    return page(byStem(folder)(stem) ?? byOutputFile(folder)(stem)) ??
      (present ? { kind: "file" } : undefined);
  }

  const find = (path: string): Target | undefined =>
    foldersOnDisk(posix.dirname(path)).map((folder) => findIn(folder, posix.basename(path)))
      .find(Boolean);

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
