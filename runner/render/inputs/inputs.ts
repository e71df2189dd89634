import { dirname, join } from "node:path";
import { ancestors, isInside, isRMarkdown } from "../../base/paths.ts";
import { asList, valueAt } from "../../base/plain_data.ts";
import { remembered } from "../../base/remembered.ts";
import { isScript } from "../../base/script.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { onlyAppliesSchedule } from "../../project/steps.ts";
import { type ExtensionCopy, type OutOfReach, outOfReach } from "../extensions/out_of_reach.ts";
import type { FolderIndex } from "./folder_index.ts";
import { followNames, isPage } from "./follow_names.ts";
import { type Inputs, noInputs, union } from "./input_set.ts";
import { scanSource } from "./source_scan.ts";
import { KNOWN_SCRIPT } from "./volatility.ts";

export { type Inputs, isPage };

export interface InputFinder {
  index: FolderIndex;
  extensions: OutOfReach;
  /** With no format, what any format may need. */
  ofDocument(path: string, project: ProjectConfig | undefined, format?: string): Inputs;
  ofProject(project: ProjectConfig): Inputs;
}

/** What Quarto picks up unasked from a document's folder and those above it in its project. */
const IMPLICIT =
  /^(?:_[\w.-]+\.ya?ml(?:\.local)?|_environment.*|_extensions|_brand|\.Rprofile|\.Renviron)$/;

/** A book in one file is made of all its chapters, and an article of all its notebooks. */
function rendersOthers(project: ProjectConfig, format: string | undefined): boolean {
  return project.type === "manuscript" || (project.type === "book" && format !== "html");
}

function whyScriptsVary(project: ProjectConfig | undefined): string | undefined {
  const scripts = ["pre-render", "post-render"]
    .flatMap((key) => asList(valueAt(project?.data, "project", key)));
  return scripts.map(String).every((step) => KNOWN_SCRIPT.test(step) || onlyAppliesSchedule(step))
    ? undefined
    : "runs a project script";
}

/** Follows names from file to file, remembering what it has read for the length of one run. */
export function inputFinder(index: FolderIndex, runsNotebooks = false): InputFinder {
  const scanOf = remembered(scanSource);

  const surroundings = new Map<string, Inputs>();
  function surroundingsOf(folder: string, project: ProjectConfig | undefined): Inputs {
    const key = `${folder}\0${project?.profiles}`;
    if (!surroundings.has(key)) {
      const implicit = ancestors(folder).filter((each) => isInside(project?.dir ?? folder, each))
        .flatMap((each) =>
          [...index.entries(each).keys()].filter((name) => IMPLICIT.test(name))
            .map((name) => join(each, name))
        );
      const configuration = project?.files.filter((file) => index.kind(file)) ?? [];
      const inputs = followNames([...implicit, ...configuration], folder, project, {
        index,
        scanOf,
      });
      const volatile = whyScriptsVary(project);
      surroundings.set(key, volatile ? { ...inputs, volatile, readsUnnamed: true } : inputs);
    }
    return surroundings.get(key)!;
  }

  const extensions = outOfReach(index);
  const ofExtension = remembered((folder) =>
    followNames([folder], dirname(dirname(folder)), undefined, { index, scanOf })
  );
  const ofExtensions = (all: ExtensionCopy[]): Inputs[] =>
    all.map(({ folder }) => ofExtension(folder));

  function ofPage(path: string, project: ProjectConfig | undefined): Inputs {
    const own = followNames([path], dirname(path), project, { index, scanOf });
    // An embedded notebook is rendered too, under the metadata of its own folder.
    const notebooks = [...own.files].filter((file) => /\.ipynb$/i.test(file));
    const folders = new Set([path, ...notebooks].map((file) => dirname(file)));
    const inputs = union([own, ...[...folders].map((folder) => surroundingsOf(folder, project))]);
    if (runsNotebooks || inputs.scans.some((scan) => scan.enablesExecution)) {
      for (const notebook of notebooks) inputs.withCode.add(notebook);
    }
    const startsEngine = isScript(path) || isRMarkdown(path) ||
      (scanOf(path).namesEngine && !notebooks.includes(path));
    if (startsEngine) inputs.withCode.add(path);
    return inputs;
  }

  function ofDocument(path: string, project: ProjectConfig | undefined, format?: string): Inputs {
    const own = union([
      ofPage(path, project),
      ...ofExtensions(extensions.ofDocument(path, project)),
    ]);
    if (!project || !rendersOthers(project, format)) return own;
    const { withCode, volatile, readsUnnamed, scans } = ofProject(project);
    return union([own, { ...noInputs(), withCode, volatile, readsUnnamed, scans }]);
  }

  const projects = new WeakMap<ProjectConfig, Inputs>();
  function ofProject(project: ProjectConfig): Inputs {
    if (!projects.has(project)) {
      const files = index.filesOf(project);
      const pages = files.filter((file) => isPage(file, project.dir));
      const all = new Set(files);
      projects.set(
        project,
        union([
          { ...noInputs(), files: all, inFolders: all },
          surroundingsOf(project.dir, project),
          ...ofExtensions(extensions.ofProject(project)),
          ...pages.map((page) => ofPage(page, project)),
        ]),
      );
    }
    return projects.get(project)!;
  }

  return { index, extensions, ofDocument, ofProject };
}
