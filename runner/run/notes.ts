import { dirname } from "node:path";
import type { Test } from "../model/test.ts";
import { testsFolderOf } from "../project/repository_extensions.ts";
import { codeNote } from "./code_options.ts";
import { extensionsFor } from "./prepare.ts";
import type { Run } from "./run.ts";
import { isRendered } from "./settings.ts";

/** Outside a folder of tests, a document may be one that its author renders with Quarto too. */
function extensionsNote(test: Test, run: Run): string | undefined {
  if (test.kind !== "document" || !isRendered(test, run.settings)) return undefined;
  const ids = extensionsFor([test], run).map(({ id }) => id).join(", ");
  if (!ids) return undefined;
  if (run.settings.inPlace) {
    return `rendered without ${ids}, since --in-place cannot copy extensions`;
  }
  return testsFolderOf(dirname(test.path), run.finder.index.entries)
    ? undefined
    : `rendered with ${ids}, which \`quarto render\` would not find from this folder`;
}

/** What the reader of a result should know about how the test ran. */
export function notesOn(test: Test, run: Run): string | undefined {
  const own = test.kind === "document" ? test.notes ?? [] : [];
  const notes = [...own, extensionsNote(test, run), codeNote(test, run)];
  return notes.filter(Boolean).join("; ") || undefined;
}
