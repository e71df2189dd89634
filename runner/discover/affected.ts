import { basename, dirname, join, parse } from "node:path";
import { isDocument, relativePosix } from "../base/paths.ts";
import { rememberedFor } from "../base/remembered.ts";
import { isScript } from "../base/script.ts";
import { SNAPSHOT_ENDING } from "../model/snapshot.ts";
import type { DocumentTest, SuiteTest, Test } from "../model/test.ts";
import type { ProjectConfig } from "../project/config.ts";
import { readSite } from "../project/site.ts";
import type { Store } from "../render/cache/store.ts";
import { type Dependencies, readsUnnamed } from "../render/inputs/graph.ts";
import { listingPagesShowing } from "../render/inputs/listed.ts";
import { linkedFrom } from "../render/inputs/page_links.ts";
import { checkoutAround } from "../render/quarto/checkout.ts";
import { readSources, type Sources } from "../run/sources.ts";
import { checkNamed } from "../verify/table.ts";
import { type ChangedOutlines, changedOutlines, type EarlierText } from "./changed_outlines.ts";
import { type Changes, readChanges } from "./changes.ts";
import { pinsRenderer, readByCode } from "./code_reach.ts";
import { FOLDER_SPEC } from "./spec/folder_specs.ts";
import { goldenFilesOf } from "./spec/snapshot_files.ts";
import { isSuite } from "./test_files.ts";

/** A changed file, and how it affects a test. */
type ChangeReason = [file: string, how: string] | undefined;

interface Context {
  changes: Changes;
  sources: Sources;
  /** From each listing page of a project to the changed files that it may show. */
  listed(project: ProjectConfig): Map<string, string[]>;
  outlinesChangedIn(project: ProjectConfig): ChangedOutlines;
}

const READS_WHOLE_SITE = /^ensure(?:Drafts|Schedule)$/;

function cause(how: string, file: string | false | undefined): ChangeReason {
  return file ? [file, how] : undefined;
}

/** The first of `paths` whose name is a part of some path in the sources. */
function mentioned(paths: string[], { scans }: Dependencies): string | undefined {
  if (paths.length === 0) return undefined;
  const parts = new Set(
    scans.flatMap(({ names }) => names ? [...names.exact, ...names.loose, ...names.pages] : [])
      .flatMap((name) => name.split("/")),
  );
  return paths.find((path) => parts.has(basename(path)));
}

/** What affects any render, of a document or of a site. `home` is its project, or its folder. */
function renderCause(
  needs: Dependencies,
  home: string,
  project: ProjectConfig | undefined,
  { changes, sources }: Context,
): ChangeReason {
  const isProjectFile = (path: string): boolean => /^_quarto\.ya?ml$/.test(basename(path));
  const gonePages = changes.deleted.filter((path) => isDocument(path) || isScript(path));
  const { folders } = changes;
  return cause("it uses", changes.among(needs.files)) ??
    cause("it points to", mentioned(gonePages, needs)) ??
    cause(
      "it may use",
      changes.among(needs.candidates) ?? mentioned(folders, needs) ??
        changes.under(home).find((path) => folders.includes(path)),
    ) ??
    cause(
      "its project was",
      changes.above(home).find((path) => isProjectFile(path) && changes.deleted.includes(path)),
    ) ??
    cause("its tools are pinned by", changes.above(home).find(pinsRenderer)) ??
    cause(
      "its code may read",
      readsUnnamed(needs, project) && readByCode(needs, home, changes, sources.finder.index),
    );
}

/** A page that this one links to or has in its navigation, and whose title or draft state changed. */
function shownCause(
  { path }: DocumentTest,
  needs: Dependencies,
  project: ProjectConfig | undefined,
  { changes, outlinesChangedIn }: Context,
): ChangeReason {
  if (project?.type !== "website" || changes.under(project.dir).length === 0) return undefined;
  const { outline, changed } = outlinesChangedIn(project);
  const changeAmong = (sources: string[]): string | undefined =>
    sources.map((source) => changed.get(source)).find(Boolean);
  const linked = linkedFrom(relativePosix(project.dir, path).normalize(), needs, project, outline);
  return cause("it links to a page that depends on", changeAmong(linked)) ??
    cause("its navigation depends on", changeAmong(outline.navigation));
}

function projectCause(project: ProjectConfig, context: Context): ChangeReason {
  const { changes, sources } = context;
  return cause("it depends on all its project, with", changes.under(project.dir)[0]) ??
    renderCause(sources.graph.ofProject(project), project.dir, project, context);
}

function documentCause(test: DocumentTest, context: Context): ChangeReason {
  const { changes, sources, listed } = context;
  const project = sources.projectOf(test);
  const home = project?.dir ?? dirname(test.path);
  const near = [...changes.under(home), ...changes.under(project?.outputDir ?? home)];
  const readsAll = !test.render || test.renderProject ||
    project?.type === "book" || project?.type === "manuscript" ||
    test.expectations.some(({ check }) => READS_WHOLE_SITE.test(check));
  // A snapshot is named after the output, which `output-file` or a book may name otherwise.
  const isOwnSnapshot = (file: string): boolean =>
    SNAPSHOT_ENDING.test(file) && (basename(file).startsWith(`${parse(test.path).name}.`) ||
      !sources.finder.index.withEndings(join(dirname(file), basename(file).split(".")[0])).some(
        isDocument,
      ));
  const hasSnapshot = test.expectations.some(({ check }) => checkNamed(check)?.hasSnapshots);
  const needs = sources.graph.ofPage({ path: test.path, project, format: test.format });
  return renderCause(needs, home, project, context) ??
    cause("its snapshot is", hasSnapshot && near.find(isOwnSnapshot)) ??
    cause("its snapshot is", changes.among(goldenFilesOf(test))) ??
    cause(
      "its checks may come from",
      changes.above(dirname(test.path)).find((file) => FOLDER_SPEC.test(basename(file))),
    ) ??
    cause("its project is styled by", project && near.find((file) => file.endsWith(".scss"))) ??
    cause("its listing may show", project && listed(project).get(test.path)?.[0]) ??
    shownCause(test, needs, project, context) ??
    cause("it depends on all its project, with", readsAll && near[0]) ??
    (readsAll && project ? projectCause(project, context) : undefined);
}

/** A suite is a program, so only a document that it never names is known not to matter. */
function suiteCause(test: SuiteTest, { changes, sources }: Context): ChangeReason {
  const inputs = sources.finder.ofDocument(test.path, undefined);
  const names = inputs.scans.flatMap(({ names }) => [...names?.exact ?? [], ...names?.loose ?? []]);
  const words = new Set(names.map((name) => basename(name)));
  const mayUse = (file: string): boolean =>
    !(isDocument(file) || isSuite(file) || SNAPSHOT_ENDING.test(file)) ||
    words.has(basename(file).replace(SNAPSHOT_ENDING, "")) || words.has(basename(dirname(file)));
  return cause("it may use", changes.paths.find(mayUse) ?? changes.among(inputs.files));
}

function causeOf(test: Test, context: Context): ChangeReason {
  if (context.changes.among([test.path])) return [test.path, ""];
  try {
    if (test.kind === "suite") return suiteCause(test, context);
    if (test.kind === "document") return documentCause(test, context);
    return cause("it holds", context.changes.under(test.path)[0]) ??
      projectCause(context.sources.projectOf(test)!, context);
  } catch {
    // What cannot be read is run, which reports why.
    return cause("it cannot be read, and may use", context.changes.paths[0]);
  }
}

/**
 * The tests that changes to these files may affect, each saying why. `store` has what earlier
 * renders read. Without `earlierText`, any edit to a page may have changed its title.
 */
export function affectedTests(
  tests: Test[],
  files: string[],
  profiles: string[],
  cwd: string,
  { store, earlierText }: { store?: Store; earlierText?: EarlierText } = {},
): Test[] {
  const changes = readChanges(files);
  const sources = readSources(profiles, changes.deleted, false, store);
  const listed = rememberedFor((project: ProjectConfig) => {
    // The project may know a changed file by the name of a link.
    const own = sources.finder.index.filesOf(project).filter((file) => changes.among([file]));
    const all = [...new Set([...own, ...changes.paths])];
    return listingPagesShowing(project.dir, project.profiles, all);
  });
  const outlinesChangedIn = rememberedFor((project: ProjectConfig) =>
    changedOutlines(readSite(project.dir, project.profiles), changes, earlierText)
  );
  const context = { changes, sources, listed, outlinesChangedIn };
  const checkout = checkoutAround(cwd);
  const ofAll = cause("Quarto is built from", checkout && changes.under(checkout.source)[0]);
  return tests.flatMap((test) => {
    const [file, how] = ofAll ?? causeOf(test, context) ?? [];
    if (file === undefined) return [];
    const chosenBecause = how ? `${how} ${relativePosix(cwd, file)}, which changed` : "it changed";
    return { ...test, chosenBecause };
  });
}
