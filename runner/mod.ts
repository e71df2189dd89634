/**
 * The library for `*.test.ts` suites, in the shapes that quarto-cli's own tests use. Commands run
 * in a sandbox, so a test leaves your tree as it was; the checks follow your paths into it.
 *
 * @example
 * ```ts
 * import { ensureHtmlElements, outputForInput, testRender } from "quarto-smoke";
 *
 * const { outputPath } = outputForInput("report.qmd", "html");
 * testRender("report.qmd", "html", false, [ensureHtmlElements(outputPath, ["h2"], ["div.draft"])]);
 * ```
 *
 * @module
 */
export type { ExecuteOutput, Execution, TestContext, Verify } from "./library/types.ts";
export { hasQuarto, testQuartoCmd, testRender, testSite, unitTest } from "./library/tests.ts";
export { docs, outputForInput } from "./library/paths.ts";
export {
  ensureFileRegexMatches,
  ensureIpynbCellMatches,
  ensureLatexFileRegexMatches,
  ensureSnapshotMatches,
  ensureTypstFileRegexMatches,
  fileExists,
  fileNotExists,
  folderExists,
  pathDoesNotExist,
  pathDoNotExists,
} from "./library/checks/files.ts";
export * from "./library/checks/browser.ts";
export * from "./library/checks/html.ts";
export * from "./library/checks/log.ts";
export * from "./library/checks/office.ts";
export * from "./library/checks/pdf.ts";
export * from "./library/checks/site.ts";
