import { basename, dirname, parse } from "node:path";
import { isDocument, isInside, kindOf, relativePosix } from "../base/paths.ts";
import type { DocumentTest, SuiteTest, Test } from "../model/test.ts";
import type { ProjectConfig } from "../project/config.ts";
import { listingPagesShowing } from "../project/listed_by.ts";
import { readSources, type Sources } from "../run/sources.ts";

/** A changed file, and how it bears on a test. */
type Cause = [file: string, how: string] | undefined;

interface Change {
  files: string[];
  sources: Sources;
  /** From each listing page of a project to the changed files that it may show. */
  listed(project: ProjectConfig): Map<string, string[]>;
}

const READS_WHOLE_SITE = /^ensure(?:Drafts|Schedule)$/;

function cause(files: string[], how: string, matches: (file: string) => unknown): Cause {
  const file = files.find(matches);
  return file === undefined ? undefined : [file, how];
}

function isData(file: string): boolean {
  return !isDocument(file) && !/\.(?:snapshot|test\.ts)$/.test(file);
}

function documentCause(test: DocumentTest, { files, sources, listed }: Change): Cause {
  const project = sources.projectOf(test);
  const home = project?.dir ?? dirname(test.path);
  const inputs = sources.finder.ofDocument(test.path, project);
  const near = files.filter((file) =>
    isInside(home, file) || isInside(project?.outputDir ?? home, file)
  );
  const readsAll = !test.render || project?.type === "book" || project?.type === "manuscript" ||
    test.expectations.some(({ check }) => READS_WHOLE_SITE.test(check));
  // A snapshot is named after the output, which `output-file` or a book may name otherwise.
  const isOwnSnapshot = (file: string): boolean =>
    basename(file).startsWith(`${parse(test.path).name}.`) ||
    !sources.finder.index.withEndings(file.replace(/\.[^.]+\.snapshot$/, "")).some(isDocument);
  const hasSnapshot = test.expectations.some(({ check }) => check === "ensureSnapshotMatches");
  return cause(files, "it uses", (file) => inputs.files.has(file)) ??
    cause(
      near,
      "its snapshot is",
      (f) => hasSnapshot && f.endsWith(".snapshot") && isOwnSnapshot(f),
    ) ??
    cause(near, "its project is styled by", (file) => project && file.endsWith(".scss")) ??
    cause(project && listed(project).get(test.path) || [], "its listing may show", () => true) ??
    cause(near, "it depends on all its project, with", () => readsAll) ??
    cause(near, "its code may read", (f) => (inputs.volatile || inputs.withCode.size) && isData(f));
}

/** A suite is a program, so only a document that it never names is known not to matter. */
function suiteCause(test: SuiteTest, { files, sources }: Change): Cause {
  const { scans } = sources.finder.ofDocument(test.path, undefined);
  const names = scans.flatMap(({ names }) => [...names?.exact ?? [], ...names?.loose ?? []]);
  const words = new Set(names.map((name) => basename(name)));
  const isNamed = (file: string): boolean =>
    words.has(basename(file).replace(/\.snapshot$/, "")) || words.has(basename(dirname(file)));
  return cause(files, "it may use", (file) => isData(file) || isNamed(file));
}

function causeOf(test: Test, change: Change): Cause {
  if (change.files.includes(test.path)) return [test.path, ""];
  try {
    if (test.kind === "suite") return suiteCause(test, change);
    if (test.kind === "document") return documentCause(test, change);
    const { files } = change.sources.finder.ofProject(change.sources.projectOf(test)!);
    return cause(change.files, "it holds", (file) => isInside(test.path, file) || files.has(file));
  } catch {
    // What cannot be read is run, which reports why.
    return cause(change.files, "it cannot be told apart from", () => true);
  }
}

/** The tests that changes to these files may affect, each saying why. */
export function affectedTests(
  tests: Test[],
  files: string[],
  profiles: string[],
  cwd: string,
): Test[] {
  const listings = new Map<ProjectConfig, Map<string, string[]>>();
  const listed = (project: ProjectConfig): Map<string, string[]> => {
    if (!listings.has(project)) {
      listings.set(project, listingPagesShowing(project.dir, project.profiles, files));
    }
    return listings.get(project)!;
  };
  const sources = readSources(profiles, files.filter((file) => !kindOf(file)));
  return tests.flatMap((test) => {
    const [file, how] = causeOf(test, { files, sources, listed }) ?? [];
    if (file === undefined) return [];
    const chosenBecause = how ? `${how} ${relativePosix(cwd, file)}, which changed` : "it changed";
    return { ...test, chosenBecause };
  });
}
