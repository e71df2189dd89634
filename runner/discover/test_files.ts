import { basename, dirname, join } from "node:path";
import { UserError } from "../base/errors.ts";
import { isDocument, kindOf } from "../base/paths.ts";
import { isScript, scriptStyle } from "../base/script.ts";
import { readText } from "../base/text_file.ts";
import { parseSourceDocument } from "../document/source.ts";
import { isLuaSuite } from "../model/test.ts";
import { frontMatterAdvice, specLineOf } from "./spec/script_spec.ts";

export function isSuite(path: string): boolean {
  return /\.test\.ts$/i.test(path) || isLuaSuite(path);
}

/** quarto-cli's `smoke/smoke-all.test.ts` is no test of its own: it runs this folder's documents. */
export function wrappedFolder(path: string): string | undefined {
  if (basename(path) !== "smoke-all.test.ts" || basename(dirname(path)) !== "smoke") return;
  return [join(path, "../../docs/smoke-all")].find(kindOf);
}

/** Editors put `# %% [markdown]` in ordinary scripts too, so a test also needs front matter. */
function isScriptTest(path: string): boolean {
  let text = "";
  try {
    text = readText(path);
    if (specLineOf(text) !== undefined) return true;
    return Boolean(scriptStyle(path, text)) && parseSourceDocument(text, path).blocks.length > 0;
  } catch {
    // Broken front matter is for the test to report.
    return scriptStyle(path, text) !== undefined;
  }
}

/** Whether a search of a folder takes this file as a test. */
export function isTestFile(path: string): boolean {
  return isSuite(path) || isDocument(path) || (isScript(path) && isScriptTest(path));
}

/** Throws if a file that the user named cannot be a test. */
export function assertRunnable(path: string, given: string): void {
  if (isTestFile(path) || (isScript(path) && scriptStyle(path, readText(path, given)))) return;
  const why = isScript(path)
    ? "it is an ordinary script, which Quarto does not render"
    : "it is not a .qmd, .md, .Rmd, .ipynb, script document, .test.ts or .test.lua file";
  const fix = isScript(path) ? frontMatterAdvice(path) : undefined;
  throw new UserError(`Cannot run "${given}": ${why}`, { fix });
}
