import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { closest } from "../base/did_you_mean.ts";
import { messageOf, UserError } from "../base/errors.ts";
import { diskSpelling } from "../base/letter_case.ts";
import {
  ancestors,
  isDocument,
  isInside,
  kindOf,
  relativePosix,
  withoutLongPrefix,
} from "../base/paths.ts";
import { asList, valueAt } from "../base/plain_data.ts";
import { isScript } from "../base/script.ts";
import { foldersUpTo } from "../base/search_up.ts";
import { isEnvironment, SKIPPED } from "../base/skipped_folders.ts";
import { entriesUnder, type FolderEntry, namesIn, readFolder } from "../base/walk.ts";
import { configFileIn, readProjectConfig } from "../project/config.ts";
import { checkoutAround } from "../render/quarto/checkout.ts";
import { assertRunnable, isSuite, isTestFile, wrappedFolder } from "./test_files.ts";

/** Partials, hidden files, and what a render leaves beside its source. */
const LEFT_OUT = /^[_.]|\.(?:llms\.md|rmarkdown)$/;
const DEFAULT_PATHS = ["docs/smoke-all", "tests"];
/** quarto-cli keeps its suites in these. Documents there are what those suites work on. */
const SUITE_FOLDERS = ["unit", "integration", "smoke"];
/** quarto-cli's scripts and timing files call a document `smoke/smoke-all.test.ts -- DOC`. */
const SMOKE_ALL = /^(?:.*[\\/])?smoke-all\.test\.ts(?:\s+--\s+(.+))?$/;

/** The folders that a project or a `deno.json` in this folder says hold no tests. */
function excludedBy(folder: string): string[] {
  try {
    const outputs = configFileIn(folder) ? [readProjectConfig(folder, []).outputDir] : [];
    const denoFile = join(folder, "deno.json");
    const deno = kindOf(denoFile) && JSON.parse(readFileSync(denoFile, "utf8"));
    const listed = asList(valueAt(deno, "test", "exclude")).map((path) =>
      resolve(folder, String(path))
    );
    return [...outputs, ...listed].filter((path) => path !== folder);
  } catch {
    // The tests of a broken project report it.
    return [];
  }
}

function isTest({ name, path }: FolderEntry): boolean {
  const folder = dirname(path);
  const isManual = basename(folder) === "docs" && name.endsWith(".md") &&
    kindOf(join(folder, "smoke-all"));
  return !LEFT_OUT.test(name) && !isManual && isTestFile(path) && !wrappedFolder(path);
}

/** Links to folders are not followed: they loop, or lead to the same tests again. */
function searchFrom(start: string, isWanted = isTest): string[] {
  const excluded = ancestors(start).slice(1).flatMap(excludedBy);
  function list(folder: string): FolderEntry[] {
    // A folder's settings say nothing about what lies beside it.
    excluded.push(...excludedBy(folder).filter((path) => isInside(folder, path)));
    try {
      return readFolder(folder);
    } catch (error) {
      throw new UserError(`Cannot search "${folder}" for tests: ${messageOf(error)}`);
    }
  }
  const isSkipped = ({ name, path, isDirectory }: FolderEntry): boolean =>
    excluded.includes(path) || (isDirectory && (SKIPPED.tests.test(name) || isEnvironment(path)));
  return entriesUnder(start, isSkipped, list)
    .filter((entry) => !entry.isDirectory && isWanted(entry)).map(({ path }) => path);
}

/** The files whose name matches, in the folders that a search of `folder` for tests visits. */
export function filesUnder(folder: string, name: RegExp): string[] {
  return searchFrom(folder, (entry) => name.test(entry.name));
}

async function matchGlob(glob: string, cwd: string): Promise<string[]> {
  const { default: picomatch } = await import("picomatch");
  const { base, glob: rest } = picomatch.scan(glob);
  const top = resolve(cwd, base);
  if (!rest || kindOf(top) !== "folder") return [];
  const matches = picomatch(rest.replace(/\/$/, ""));
  return searchFrom(top).filter((file) =>
    foldersUpTo(file, top).some((path) => path !== top && matches(relativePosix(top, path)))
  );
}

function notFound(given: string, cwd: string): UserError {
  const folder = dirname(resolve(cwd, given));
  const commands = folder === cwd
    ? ["run", "list", "site", "schedule", "merge", "init", "doctor"]
    : [];
  const near = closest(basename(given), [...namesIn(folder), ...commands]);
  return new UserError(`Cannot find "${given}"`, {
    fix: near
      ? `Did you mean "${join(dirname(given), near)}"?`
      : "Paths start from the current folder.",
  });
}

async function filesOf(given: string, cwd: string): Promise<string[]> {
  const path = [given, given.replaceAll("\\", "/")].map((each) => resolve(cwd, each)).find(kindOf);
  const wrapped = path && wrappedFolder(path);
  if (wrapped) return searchFrom(wrapped);
  if (path && kindOf(path) === "file") {
    assertRunnable(path, given);
    return [path];
  }
  if (path) return searchFrom(path);
  const matched = await matchGlob(given.replaceAll("\\", "/"), cwd);
  if (matched.length === 0) throw notFound(given, cwd);
  return matched;
}

/** At the top of Quarto's source, `tests` also holds the documents that its suites work on. */
function defaultPaths(cwd: string): string[] {
  const home = checkoutAround(cwd)?.root === cwd ? "tests/" : "";
  return [...DEFAULT_PATHS, ...SUITE_FOLDERS].map((path) => home + path)
    .filter((path) => kindOf(join(cwd, path)));
}

/** The paths to search: those given, without quarto-cli's wrapper suite, or else the defaults. */
export function searchPaths(given: string[], cwd: string): string[] {
  if (given.length === 0) return defaultPaths(cwd);
  return given.flatMap((path, index) => {
    const [isWrapper, document] = SMOKE_ALL.exec(path) ?? [];
    if (!isWrapper) return path;
    const next = given[index + 1] ?? "";
    return document ?? (isDocument(next) || isScript(next) || next.includes("*") ? [] : path);
  });
}

/** The test files that paths, folders and globs name: absolute, sorted, and each once. */
export async function findFiles(given: string[], cwd: string): Promise<string[]> {
  const found = await Promise.all(
    searchPaths(given, cwd).map(async (path) => {
      const files = await filesOf(withoutLongPrefix(path), cwd);
      const holdsSuites = given.length === 0 && SUITE_FOLDERS.includes(basename(path));
      return holdsSuites ? files.filter(isSuite) : files;
    }),
  );
  return [...new Set(found.flat().map(diskSpelling(cwd)))].sort();
}
