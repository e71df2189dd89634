import { remembered } from "../base/remembered.ts";
import { projectDirOf, type RenderedTest } from "../model/test.ts";
import { type ProjectConfig, readProjectConfig } from "../project/config.ts";
import { folderIndex } from "../render/inputs/folder_index.ts";
import { type InputFinder, inputFinder } from "../render/inputs/inputs.ts";

/** The sources as one run sees them: each is read once. */
export interface Sources {
  finder: InputFinder;
  profilesOf(test: RenderedTest): string[];
  /** Throws a `UserError` if the project's configuration cannot be read. */
  projectOf(test: RenderedTest): ProjectConfig | undefined;
}

export function readSources(
  profiles: string[],
  deleted: string[] = [],
  runsNotebooks = false,
): Sources {
  const configs = remembered((key) => readProjectConfig(...JSON.parse(key) as [string, string[]]));
  const profilesOf = (test: RenderedTest): string[] =>
    test.profiles.length > 0 ? test.profiles : profiles;
  return {
    finder: inputFinder(folderIndex(deleted), runsNotebooks),
    profilesOf,
    projectOf(test) {
      const dir = projectDirOf(test);
      return dir === undefined ? undefined : configs(JSON.stringify([dir, profilesOf(test)]));
    },
  };
}
