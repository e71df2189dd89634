import { mkdirSync, mkdtempSync, statSync } from "node:fs";
import { dirname, join, parse, relative, sep } from "node:path";
import { messageOf, UserError } from "../../base/errors.ts";
import { ancestors, isInside, kindOf } from "../../base/paths.ts";
import { type ProjectConfig, readProjectConfig } from "../../project/config.ts";
import type { FolderIndex } from "../inputs/folder_index.ts";
import { discard } from "../workspace.ts";
import { mirror } from "./mirror.ts";
import { mirrorPlan, type Subject } from "./mirror_plan.ts";

/** Where a test renders. */
export interface Sandbox {
  /** The folder under which renders write. */
  root: string;
  /** For logs and temporary files. */
  scratch: string;
  /** Where renders start. */
  cwd: string;
  /** The sandbox's counterpart of a path in the user's tree, and the reverse. */
  inside(path: string): string;
  outside(path: string): string;
  /** The user's files and folders that changed behind a link. */
  writtenThrough(): string[];
  remove(): void;
}

export interface SandboxPlace {
  workspace: string;
  index: FolderIndex;
  /** The caller's folder. */
  cwd: string;
  inPlace: boolean;
}

/** The user's own tree, for `--in-place` and for output that is already there. */
export const USERS_TREE: Sandbox = {
  ...{ root: "", scratch: "", cwd: "" },
  ...{ inside: (path) => path, outside: (path) => path, writtenThrough: () => [], remove() {} },
};

/** R reads `.Rprofile`, and so finds renv, only in the folder where it starts. */
function startFolder(home: string, top: string): string {
  return ancestors(home).filter((folder) => isInside(top, folder))
    .find((folder) => kindOf(join(folder, ".Rprofile"))) ?? home;
}

function refuseEscape(project: ProjectConfig, sandbox: Sandbox): void {
  const { outputDir } = readProjectConfig(sandbox.inside(project.dir), project.profiles);
  if (outputDir === sandbox.inside(project.outputDir)) return;
  const { file, line } = project.locate(["project", "output-dir"]);
  throw new UserError(`Cannot render in a sandbox: output-dir leads out of it`, {
    file: join(project.dir, file),
    line,
    fix: "Make output-dir a relative path, or use --in-place.",
  });
}

function modified(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs;
}

/** The sandbox repeats each path in full, so that `../` means there what it means outside. */
function pathMapping(root: string): Pick<Sandbox, "inside" | "outside"> {
  const isWindows = Deno.build.os === "windows";
  return {
    inside(path) {
      const drive = parse(path).root;
      return join(root, isWindows ? encodeURIComponent(drive) : "", path.slice(drive.length));
    },
    outside(path) {
      const [first, ...rest] = relative(root, path).split(sep);
      return join(isWindows ? decodeURIComponent(first) : `/${first}`, ...rest);
    },
  };
}

export function createSandbox(subject: Subject, place: SandboxPlace): Sandbox {
  const home = subject.project?.dir ?? dirname(subject.documents[0]);
  let folder: string | undefined;
  try {
    const own = folder = mkdtempSync(join(place.workspace, "s"));
    const [root, scratch] = [join(own, "r"), join(own, "t")];
    mkdirSync(scratch);
    const plan = mirrorPlan(subject, place.index, place.cwd);
    const cwd = startFolder(home, plan.top);
    const remove = (): void => discard(own);
    if (place.inPlace) {
      const outputDir = subject.project?.outputDir ?? home;
      const root = ancestors(home).find((each) => isInside(each, outputDir)) ?? home;
      return { ...USERS_TREE, root, scratch, cwd, remove };
    }
    const mapping = pathMapping(root);
    const linked = mirror(plan, mapping.inside);
    const runsCode = subject.inputs.withCode.size > 0 || subject.inputs.volatile !== undefined;
    const times = new Map(runsCode ? linked.map((path) => [path, modified(path)]) : []);
    const writtenThrough = (): string[] =>
      [...times].filter(([path, time]) => modified(path) !== time).map(([path]) => path);
    const sandbox = { root, scratch, cwd: mapping.inside(cwd), ...mapping, writtenThrough, remove };
    if (subject.project) refuseEscape(subject.project, sandbox);
    return sandbox;
  } catch (error) {
    if (folder) discard(folder);
    if (error instanceof UserError) throw error;
    throw new UserError(`Cannot make a sandbox: ${messageOf(error)}`, {
      fix: "Free some room in the temporary folder, or point TMPDIR at another.",
    });
  }
}
