import { mkdirSync } from "node:fs";
import { UserError } from "../../base/errors.ts";
import { infoOf } from "../../base/file_info.ts";
import { ancestors, isInside, relativePosix } from "../../base/paths.ts";
import { rememberedByValue, rememberedFor } from "../../base/remembered.ts";
import type { FolderIndex } from "../inputs/folder_index.ts";
import { asksForChange, codeTextOf } from "./evidence.ts";
import { type FullCopy, refresh, withoutOldOutput } from "./full_copy.ts";
import { oldOutputOf, sharedFolders } from "./old_output.ts";
import type { PathMapping } from "./path_mapping.ts";
import { type Change, type RealTree, realTree, type WatchedFiles } from "./real_tree.ts";
import { type Scope, scopeOf } from "./scope.ts";
import { refuseIfTooLarge } from "./size_limit.ts";
import { stampOf } from "./stamps.ts";
import { foldersWritten, namedFiles, type SandboxPlace, type Subject } from "./subject.ts";
import { type Survey, survey } from "./survey.ts";

/** What a sandbox for code knows about the user's own files. */
export interface Original extends WatchedFiles {
  /** The files that the sources name one by one. */
  named: Set<string>;
  /** Those changes that the render's code asks for, and that did not land in the copy. */
  explainedByCode(changes: Change[]): Change[];
}

/** A run has one folder index, so this holds the surveys of one run, by scope. */
const treesOfRun = rememberedFor((_index: FolderIndex) =>
  rememberedByValue((scope: Scope) => realTree(() => survey(scope)))
);

function treeFor(
  subject: Subject,
  top: string,
  shared: string[],
  { index, host, link }: SandboxPlace,
): RealTree<Survey> {
  const scope = scopeOf(subject, top, link, host);
  const written = [...foldersWritten(subject), ...shared];
  const around = scope.linked.find((path) => written.some((folder) => isInside(path, folder)));
  if (around) {
    const name = relativePosix(host.cwd, around);
    throw new UserError(`Cannot use --link=${name}: the render would write its output there`, {
      fix: "Link only folders that hold no document to test, and none of its output.",
    });
  }
  return treesOfRun(index)(scope);
}

/** Brings a copy to the state of the user's whole tree, with no link to their data. */
export async function copyForCode(
  subject: Subject,
  top: string,
  place: SandboxPlace,
  mapping: PathMapping,
  state: FullCopy,
): Promise<Original> {
  const { copied } = state;
  const shared = sharedFolders(subject);
  const tree = treeFor(subject, top, shared, place);
  const latest = tree.recent();
  const { entries } = latest;
  const folders = foldersWritten(subject);
  refuseIfTooLarge(latest, folders, place.host.cwd);
  const needed = new Set([...namedFiles(subject), ...folders].flatMap(ancestors));
  await refresh(
    withoutOldOutput(entries, oldOutputOf(subject, shared), needed),
    state,
    mapping,
  );
  for (const folder of folders) mkdirSync(mapping.inside(folder), { recursive: true });

  const isUntouched = (path: string): boolean => {
    const info = infoOf(mapping.inside(path));
    if (info?.isDirectory) return entries.has(path);
    const isLinked = ancestors(path).some((each) => entries.get(each)?.kind === "link");
    return isLinked || (info && stampOf(info)) === copied.get(path)?.copy;
  };
  return {
    tree,
    copied,
    named: new Set(namedFiles(subject)),
    explainedByCode(changes) {
      const modules = [...copied.keys()].filter((path) => path.endsWith(".py"));
      const ran = namedFiles(subject).map(mapping.inside);
      const imported = modules.map(mapping.inside);
      return changes.filter(asksForChange(codeTextOf(ran, imported))).filter(({ path }) =>
        isUntouched(path)
      );
    },
  };
}
