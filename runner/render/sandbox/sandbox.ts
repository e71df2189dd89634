import { mkdirSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { messageOf, UserError } from "../../base/errors.ts";
import { kindOf } from "../../base/paths.ts";
import { count } from "../../base/phrases.ts";
import { folderAround, foldersUpTo } from "../../base/search_up.ts";
import { type ProjectConfig, readProjectConfig } from "../../project/config.ts";
import { installExtensions } from "../extensions/install.ts";
import type { ExtensionCopy } from "../extensions/out_of_reach.ts";
import { discard } from "../workspace.ts";
import { copyForCode, type Original } from "./code_sandbox.ts";
import { borrowCopy } from "./idle_copies.ts";
import { mirror } from "./mirror.ts";
import { mirrorPlan } from "./mirror_plan.ts";
import { excessLength, type PathMapping, pathMapping } from "./path_mapping.ts";
import type { WatchedFiles } from "./real_tree.ts";
import { homesOf, runsCode, type SandboxPlace, type Subject } from "./subject.ts";
import { topOf } from "./top.ts";
import type { Memory } from "./written.ts";

/** Where a test renders. */
export interface Sandbox extends PathMapping {
  /** Differs for each sandbox, even with `--in-place`. */
  id?: string;
  /** For logs and temporary files. */
  scratch: string;
  /** Where renders start. */
  cwd: string;
  /** Absent with `--in-place`. */
  watched?: WatchedFiles;
  /** Present where code runs, which can reach the user's tree by an absolute path. */
  original?: Original;
  /** For `trackWrites`. */
  memory?: Memory;
  /** The copies of extensions that lie elsewhere in the user's tree. */
  extensions?: ExtensionCopy[];
  remove(): void;
}

/** The user's own tree, for `--in-place` and for output that is already there. */
export const USERS_TREE: Sandbox = {
  root: "",
  scratch: "",
  cwd: "",
  inside: (path) => path,
  outside: (path) => path,
  remove() {},
};

/** R reads `.Rprofile`, and so finds renv, only in the folder where it starts. */
export function startFolder(home: string, top: string): string {
  return foldersUpTo(home, top).find((folder) => kindOf(join(folder, ".Rprofile"))) ?? home;
}

function assertOutputInside(project: ProjectConfig, sandbox: Sandbox): void {
  const { outputDir } = readProjectConfig(sandbox.inside(project.dir), project.profiles);
  if (outputDir === sandbox.inside(project.outputDir)) return;
  const { file, line } = project.locate(["project", "output-dir"]);
  throw new UserError(`Cannot render in a sandbox: output-dir leads out of it`, {
    file: join(project.dir, file),
    line,
    fix: "Make output-dir a relative path, or use --in-place.",
  });
}

function assertShortEnough(home: string, sandbox: Sandbox): void {
  const excess = excessLength(sandbox.inside(home));
  if (excess === 0) return;
  throw new UserError(
    `Cannot render in a sandbox: the copy of "${home}" would have a path that is ` +
      `${count(excess, "character")} too long for Windows`,
    {
      fix:
        "Set TMPDIR to a short folder such as C:\\t, move the project higher up, or use --in-place.",
    },
  );
}

/** Code gets a full copy, which later tests reuse. Without code, far-off files are links. */
export async function createSandbox(subject: Subject, place: SandboxPlace): Promise<Sandbox> {
  const home = homesOf(subject).at(-1)!;
  const cleanUps = new DisposableStack();
  const remove = (): void => cleanUps.dispose();
  try {
    const folder = cleanUps.adopt(mkdtempSync(join(place.workspace, "s")), discard);
    const mapping = pathMapping(join(folder, "r"));
    const scratch = join(folder, "t");
    mkdirSync(scratch);
    const top = topOf(home, subject.inputs, place.index, place.host);
    const cwd = startFolder(home, top);
    if (place.inPlace) {
      const outputDir = subject.project?.outputDir ?? home;
      const root = folderAround(home, [outputDir]) ?? home;
      return { ...USERS_TREE, id: folder, root, scratch, cwd, remove };
    }
    const sandbox: Sandbox = { ...mapping, id: folder, scratch, cwd: mapping.inside(cwd), remove };
    assertShortEnough(homesOf(subject)[0], sandbox);
    if (runsCode(subject)) {
      const { state, giveBack } = borrowCopy(place.workspace, top, mapping.root);
      cleanUps.defer(giveBack);
      sandbox.original = await copyForCode(subject, top, place, mapping, state);
      sandbox.watched = sandbox.original;
      if (subject.isOnlyRendered) sandbox.memory = state;
      else state.contents = undefined;
    } else sandbox.watched = mirror(mirrorPlan(subject, top, place.index), mapping.inside);
    if (subject.extensions?.length) {
      if (sandbox.memory) sandbox.memory.contents = undefined;
      sandbox.extensions = subject.extensions;
      installExtensions(subject.extensions, mapping, place.index);
    }
    if (subject.project) assertOutputInside(subject.project, sandbox);
    return sandbox;
  } catch (error) {
    remove();
    if (error instanceof UserError) throw error;
    throw new UserError(`Cannot make a sandbox: ${messageOf(error)}`, {
      fix: "Free some room in the temporary folder, or point TMPDIR at another.",
    });
  }
}
