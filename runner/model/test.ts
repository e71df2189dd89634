import { dirname } from "node:path";
import type { Finding } from "./finding.ts";
import type { NamedQuarto } from "./versions.ts";

export type Tool = "quarto" | "r" | "python" | "jupyter" | "julia" | "latex" | "browser";

/** A tool, a package of R or Python, a Jupyter kernel, or one of TeX's programs. */
export type Requirement = Tool | `${"r" | "python" | "kernel" | "latex"}:${string}`;

/** One check as a document asks for it. Plain data: it crosses processes. */
export interface Expectation {
  check: string;
  /** As written in the document, and already accepted by the check's schema. */
  value: unknown;
  /** The document, relative to the caller's folder. */
  file: string;
  /** The line of the check's key under "", and of each part of its value under "0/2" and so on. */
  lines: Record<string, number>;
  /** The default log check, which the document did not ask for. */
  implicit?: boolean;
}

interface CommonTest {
  /** Unique in a run, such as `docs/a.qmd (html)`. */
  name: string;
  /** Relative to the caller's folder, with forward slashes. */
  file: string;
  /** Absolute. */
  path: string;
  /** Found while reading. An error fails the test before anything runs. */
  findings: Finding[];
  /** Why it does not run here. */
  skip?: string;
  /** Why `--changed` chose it. */
  chosenBecause?: string;
  /** In a run with several Quartos: the test's own, and the newer one that writes its snapshots. */
  quarto?: NamedQuarto;
  snapshotsBy?: string;
}

/** One document in one format. */
export interface DocumentTest extends CommonTest {
  kind: "document";
  format: string;
  /** Includes the default log check when the document names none. */
  expectations: Expectation[];
  /** The enclosing project's folder, absolute. */
  projectDir?: string;
  /** Those of the document's formats that have snapshots, if there are several. */
  snapshotFormats?: string[];
  renderProject: boolean;
  render: boolean;
  requires: Requirement[];
  /** From `quarto` under `run` and under the format. */
  quartoRanges?: string[];
  /** From `run.profile`; empty when it names none. */
  profiles: string[];
  /** For knitr, or through papermill for Jupyter. */
  params?: Record<string, unknown>;
  /** Its results come from `_freeze`. */
  frozen?: boolean;
  timeoutSeconds?: number;
  expectFailure?: string;
  /** The moment as of which the project is rendered, as the user wrote it. */
  at?: string;
  /** From `postRenderCleanup`, relative to the document's folder, with `${input_stem}` filled in. */
  cleanup: string[];
  /** Notes to show beside its result. They are not problems. */
  notes?: string[];
}

/** A `*.test.ts` or `*.test.lua` file. */
export interface SuiteTest extends CommonTest {
  kind: "suite";
}

/** A website or book, under one set of profiles at one moment. `path` is its folder. */
export interface SiteTest extends CommonTest {
  kind: "site";
  profiles: string[];
  at?: string;
  /** From `--output-dir`, absolute. */
  outputDir?: string;
  /** From `--browser`. */
  browser?: boolean;
}

export type Test = DocumentTest | SuiteTest | SiteTest;
export type RenderedTest = DocumentTest | SiteTest;

/** A test of a document, with default options and no checks. */
export function documentTest(path: string, projectDir?: string, file = path): DocumentTest {
  return {
    kind: "document",
    name: file,
    file,
    path,
    projectDir,
    format: "html",
    findings: [],
    renderProject: false,
    render: true,
    requires: [],
    profiles: [],
    expectations: [],
    cleanup: [],
  };
}

export function isLuaSuite(path: string): boolean {
  return /\.test\.lua$/i.test(path);
}

/** A site's own folder, or the one that holds a document or a suite. */
export function folderOfTest(test: Test): string {
  return test.kind === "site" ? test.path : dirname(test.path);
}

export function projectDirOf(test: Test): string | undefined {
  return test.kind === "site" ? test.path : test.kind === "document" ? test.projectDir : undefined;
}

export function rendersProject(test: RenderedTest): boolean {
  return test.kind === "site" || (test.renderProject && test.projectDir !== undefined);
}
