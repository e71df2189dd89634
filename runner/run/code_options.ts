// Turns `--execute`, `params` and `frozen` into render options. One with no effect is an error.
import { UserError } from "../base/errors.ts";
import { relativePosix } from "../base/paths.ts";
import { shellWord } from "../base/shell_words.ts";
import { isNotebook } from "../document/source.ts";
import type { DocumentTest, RenderedTest, Test } from "../model/test.ts";
import { executionOf } from "../project/execution.ts";
import { executeOption } from "../project/formats.ts";
import { needsQuarto } from "../render/pandoc/pandoc.ts";
import type { CodeOptions } from "../render/renderer.ts";
import type { Run } from "./run.ts";

function assertOptionsApply(test: DocumentTest, run: Run): void {
  const execution = executionOf(test, run.projectOf(test), run.settings.execute);
  const fail = (message: string, fix: string): never => {
    throw new UserError(message, { file: test.file, fix });
  };
  const key = test.frozen ? "frozen" : "params";
  if (test.frozen && test.params) {
    fail("`params` cannot change frozen results", "Remove `params` or `frozen`.");
  }
  if (!execution.runs) {
    const isSaved = execution.engine && isNotebook(test.path);
    fail(
      `\`${key}\` has no effect, since the document runs no code`,
      isSaved ? "Add `execute: { enabled: true }` to its front matter." : `Remove \`${key}\`.`,
    );
  }
  if (test.frozen && !(test.projectDir && executeOption(execution, "freeze"))) {
    fail(
      "`frozen` has no effect, since no project freezes this document",
      "Set `execute: { freeze: auto }` in _quarto.yml, render the document and keep _freeze.",
    );
  }
  if (test.params && execution.engine === "jupyter" && !execution.hasParametersCell) {
    fail(
      "`params` has no effect, since no cell is tagged as holding the parameters",
      "Begin the cell that gives their defaults with `#| tags: [parameters]`.",
    );
  }
}

/** For the document's own render. Throws a `UserError` for an option that would be ignored. */
export function codeOptionsOf(test: RenderedTest, run: Run): CodeOptions {
  if (test.kind === "site") return {};
  const { params, frozen, path } = test;
  const execute = run.settings.execute && isNotebook(path);
  if (!run.workers.quarto && (execute || params || frozen)) throw needsQuarto("running its code");
  if (params || frozen) assertOptionsApply(test, run);
  return { execute, params, frozen };
}

export function refreezeAdvice({ file, format }: DocumentTest): string {
  return `To freeze its results, run \`quarto render ${
    shellWord(file)
  } --to ${format}\` where its code can run.`;
}

/** Throws if the render wrote to `_freeze`, which means that Quarto ran the code after all. */
export function assertFreezeUsed(test: DocumentTest, written: string[], projectDir: string): void {
  const stem = relativePosix(test.projectDir!, test.path).replace(/\.[^./]+$/, "");
  const results = `_freeze/${stem}/execute-results/`;
  if (!written.some((file) => relativePosix(projectDir, file).startsWith(results))) return;
  throw new UserError(`Its frozen ${test.format} results are missing or out of date`, {
    file: test.file,
    fix: refreezeAdvice(test),
  });
}

/** The note for a result that used saved or frozen outputs. */
export function codeNote(test: Test, run: Run): string | undefined {
  if (test.kind !== "document" || !test.render || !run.settings.render) return undefined;
  if (test.frozen) return "code not run: frozen results were used";
  if (!isNotebook(test.path)) return undefined;
  const { engine, runs } = executionOf(test, run.projectOf(test), run.settings.execute);
  return engine && !runs ? "code not run: saved outputs were used; --execute runs it" : undefined;
}
