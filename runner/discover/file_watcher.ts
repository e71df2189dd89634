import { dirname, join, resolve } from "node:path";
import { linkTrails } from "../base/links.ts";
import { ancestors, kindOf } from "../base/paths.ts";
import { repositoryOf } from "../base/search_up.ts";
import { isEnvironment } from "../base/skipped_folders.ts";
import { entriesUnder, type FolderEntry, namesIn } from "../base/walk.ts";
import { projectDirOf, type Test } from "../model/test.ts";
import type { Store } from "../render/cache/store.ts";
import type { FolderIndex } from "../render/inputs/folder_index.ts";
import type { Inputs } from "../render/inputs/follow_names.ts";
import { readsUnnamed } from "../render/inputs/graph.ts";
import { readSources } from "../run/sources.ts";
import { goldenFilesOf } from "./spec/snapshot_files.ts";

export interface FileWatcher {
  /** Adds folders to those watched. */
  cover(folders: Iterable<string>): void;
  /**
   * The files saved since the last call, once there are any, spelt as `changedFiles` spells them.
   * None if the signal fires.
   */
  next(): Promise<string[]>;
}

/** Saving a file causes several events, so we wait this long for the last. */
const QUIET_MS = 25;

function foldersUnder(folder: string): string[] {
  if (kindOf(folder) !== "folder") return [];
  const isSkipped = ({ isDirectory, name, path }: FolderEntry): boolean =>
    !isDirectory || name.startsWith(".") || isEnvironment(path);
  return [folder, ...entriesUnder(folder, isSkipped).map(({ path }) => path)];
}

/** The folders next to `home` whose names stand in the sources, as in `file.path("..", "data")`. */
function foldersBeside(home: string, { scans }: Inputs, index: FolderIndex): string[] {
  const words = new Set(
    scans.flatMap(({ names }) => [...names?.exact ?? []]).flatMap((name) => name.split("/")),
  );
  return [...index.entries(dirname(home))]
    .flatMap(([name, kind]) =>
      kind === "folder" && words.has(name) ? join(dirname(home), name) : []
    );
}

/** Where tests and their inputs are, and where new ones could appear. */
export function foldersToWatch(
  tests: Test[],
  roots: string[],
  profiles: string[],
  store?: Store,
): Set<string> {
  const { finder, graph, projectOf } = readSources(profiles, [], false, store);
  const nearest = roots.map((root) => ancestors(root).find((path) => kindOf(path) === "folder")!);
  const trees = new Set([...nearest, ...tests.flatMap((test) => projectDirOf(test) ?? [])]);
  // A site's path is its folder. Adding it here would make us watch its parent too.
  const files = new Set(tests.filter(({ kind }) => kind !== "site").map((test) => test.path));
  for (const test of tests) {
    try {
      const project = test.kind === "suite" ? undefined : projectOf(test);
      const inputs = test.kind === "site" ? graph.ofProject(project!) : graph.ofPage({
        path: test.path,
        project,
        format: test.kind === "document" ? test.format : undefined,
      });
      const specs = test.kind === "document"
        ? test.expectations.map(({ file }) => resolve(file))
        : [];
      for (
        const file of [...inputs.files, ...inputs.candidates, ...specs, ...goldenFilesOf(test)]
      ) files.add(file);
      if (!readsUnnamed(inputs, project)) continue;
      // Code may read anything in the checkout. With none, a name like `data` tells where to look.
      const home = project?.dir ?? dirname(test.path);
      trees.add(repositoryOf(home) ?? home);
      foldersBeside(home, inputs, finder.index).forEach((folder) => trees.add(folder));
    } catch {
      // The test reports what cannot be read.
    }
  }
  const trailOf = linkTrails();
  const holders = [...files].flatMap(trailOf).map((file) => dirname(file));
  return new Set([
    ...[...trees].map((tree) => trailOf(tree).at(-1)!).flatMap(foldersUnder),
    ...holders,
  ]);
}

export function watchFolders(
  signal: AbortSignal,
  isIgnored: (path: string) => boolean,
): FileWatcher {
  const saved = new Set<string>();
  let watcher: Deno.FsWatcher | undefined;
  let covered = "";
  let watched: string[] = [];
  let quiet: ReturnType<typeof setTimeout> | undefined;
  let waiting = Promise.withResolvers<void>();
  signal.addEventListener("abort", () => waiting.resolve());

  async function listen(source: Deno.FsWatcher): Promise<void> {
    for await (const { kind, paths } of source) {
      const files = kind === "access" ? [] : paths.filter((path) => !isIgnored(path));
      if (files.length === 0) continue;
      for (const path of files) {
        // A folder's own times change with every save in it.
        if (kind !== "modify" || kindOf(path) !== "folder") saved.add(path);
      }
      clearTimeout(quiet);
      quiet = setTimeout(() => waiting.resolve(), QUIET_MS);
    }
  }

  function cover(folders: Iterable<string>): void {
    const present = [...new Set(folders)].filter(kindOf).sort();
    const key = present.map((folder) => `${folder} ${Deno.statSync(folder).ino}`).join("\0");
    if (key === covered) return;
    const old = watcher;
    watcher = Deno.watchFs(present, { recursive: false });
    covered = key;
    watched = present;
    listen(watcher).catch(() => covered = "");
    old?.close();
  }

  return {
    cover,
    async next() {
      if (!signal.aborted) await waiting.promise;
      waiting = Promise.withResolvers();
      const paths = signal.aborted ? [] : [...saved];
      saved.clear();
      // Files can land in a new folder before it is watched, so watch it first and then look.
      const added = paths.flatMap(foldersUnder);
      // Moving a folder away gives no events for its files.
      const gone = paths.filter((path) => watched.includes(path) && !kindOf(path));
      if (added.length > 0) cover([...watched, ...added]);
      const inside = added.flatMap((folder) => namesIn(folder).map((name) => join(folder, name)));
      return [...new Set([...paths, ...inside])].filter((path) => kindOf(path) !== "folder")
        .map((path) => gone.includes(path) ? `${path}/` : path);
    },
  };
}
