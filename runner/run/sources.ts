import { join } from "node:path";
import type { Host } from "../base/host.ts";
import { rememberedByValue } from "../base/remembered.ts";
import { projectDirOf, type RenderedTest } from "../model/test.ts";
import { type ProjectConfig, readProjectConfig } from "../project/config.ts";
import { openStore, type Store } from "../render/cache/store.ts";
import { folderIndex } from "../render/inputs/folder_index.ts";
import { type DependencyGraph, dependencyGraph } from "../render/inputs/graph.ts";
import { type InputFinder, inputFinder } from "../render/inputs/inputs.ts";
import { cacheFolder } from "../render/workspace.ts";

/** The sources as one run sees them: each is read once. */
export interface Sources {
  finder: InputFinder;
  graph: DependencyGraph;
  profilesOf(test: RenderedTest): string[];
  /** Throws a `UserError` if the project's configuration cannot be read. */
  projectOf(test: RenderedTest): ProjectConfig | undefined;
}

const DEFAULT_MEGABYTES = 1024;

/** The store in the user's cache folder. */
export function userStore(host: Pick<Host, "env" | "os">): Store {
  const megabytes = Number(host.env.QUARTO_SMOKE_CACHE_MB) || DEFAULT_MEGABYTES;
  return openStore(join(cacheFolder(host), "renders"), megabytes * 1024 * 1024);
}

/** `deleted` files count as if they were still there. `store` has what earlier renders read. */
export function readSources(
  profiles: string[],
  deleted: string[] = [],
  runsNotebooks = false,
  store?: Store,
): Sources {
  const configOf = rememberedByValue(readProjectConfig);
  const profilesOf = (test: RenderedTest): string[] =>
    test.profiles.length > 0 ? test.profiles : profiles;
  const finder = inputFinder(folderIndex(deleted), runsNotebooks);
  return {
    finder,
    graph: dependencyGraph(finder, store),
    profilesOf,
    projectOf(test) {
      const dir = projectDirOf(test);
      return dir === undefined ? undefined : configOf(dir, profilesOf(test));
    },
  };
}
