import { dirname, join } from "node:path";
import { ancestors, isInside, relativePosix } from "../../base/paths.ts";
import { remembered } from "../../base/remembered.ts";
import { readText } from "../../base/text_file.ts";
import { configFileIn, type ProjectConfig } from "../../project/config.ts";
import { isInProject } from "../../project/inputs.ts";
import { stringsIn } from "../../project/layers.ts";
import {
  contributed,
  type Extension,
  extensionsAbove,
  extensionsBesideTests,
  extensionsIn,
  testsFolderOf,
} from "../../project/repository_extensions.ts";
import type { FolderIndex } from "../inputs/folder_index.ts";
import { metadataOf } from "../inputs/names.ts";

/** An extension of the repository, and the folder in which Quarto would find it for a render. */
export interface ExtensionCopy extends Extension {
  target: string;
}

/** The extensions that a render is to have, and that Quarto would not find by itself. */
export interface OutOfReach {
  ofDocument(path: string, project: ProjectConfig | undefined): ExtensionCopy[];
  ofProject(project: ProjectConfig): ExtensionCopy[];
}

/** Whether some of these sources name an extension, or call one of its shortcodes. */
function isUsedBy(extension: Extension, sources: string[]): boolean {
  const hasWord = (text: string, word: string): boolean =>
    new RegExp(String.raw`(?<![\w-])${RegExp.escape(word)}(?!\w)`).test(text);
  try {
    return sources.some((path) => {
      const text = readText(path);
      if (hasWord(/\.(?:ya?ml|ipynb)$/.test(path) ? text : metadataOf(text), extension.name)) {
        return true;
      }
      const calls = [...text.matchAll(/\{\{<\s*([\w-]+)/g)].map(([, name]) => name);
      return calls.length > 0 && stringsIn(contributed(extension, "shortcodes"))
        .map((file) => readText(join(extension.folder, file)))
        .some((lua) => calls.some((name) => hasWord(lua, name)));
    });
  } catch {
    // The render says what is wrong, or misses the extension.
    return false;
  }
}

export function outOfReach({ entries }: FolderIndex): OutOfReach {
  const own = remembered((folder) => extensionsIn(folder, entries));
  const above = remembered((folder) => extensionsAbove(folder, entries));
  const beside = remembered((folder) => extensionsBesideTests(folder, entries));

  /** Quarto looks from `folder` up to `home`. Of one name, the nearest extension wins. */
  function missing(folder: string, home: string, sources: string[]): ExtensionCopy[] {
    const found = ancestors(folder).filter((each) => isInside(home, each)).flatMap(own);
    const others = [...above(home), ...beside(home).filter((each) => isUsedBy(each, sources))];
    const first = Map.groupBy([...found, ...others], ({ name }) => name);
    return others.filter(({ name, holder }) => first.get(name)![0].holder === holder)
      .map((each) => ({ ...each, target: join(home, "_extensions", each.id) }));
  }

  return {
    ofDocument(path, project) {
      const folder = dirname(path);
      if (above(folder).length + beside(folder).length === 0) return [];
      const config = project && configFileIn(project.dir);
      // Quarto renders a file that its project leaves out as if it stood alone.
      return config && isInProject(project, relativePosix(project.dir, path))
        ? missing(folder, project.dir, [path, config])
        : missing(folder, folder, [path]);
    },
    // Any other site has to render as it stands, since that is how it is published.
    ofProject: ({ dir }) =>
      testsFolderOf(dir, entries) ? missing(dir, dir, [configFileIn(dir) ?? []].flat()) : [],
  };
}
