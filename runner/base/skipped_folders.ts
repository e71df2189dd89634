import { basename, dirname, join } from "node:path";
import { kindOf } from "./paths.ts";

/** The names that each search passes over, by what the search is for. */
export const SKIPPED = {
  /** This is Quarto's own rule, and it goes for files too. */
  pages: /^[_.]|^(?:node_modules|renv|packrat|rsconnect|venv|env)$/,
  tests: /^\.|^(?:_extensions|_site|_book|_manuscript|_freeze|site_libs)$|_files$/,
  /** For a repository's `_extensions` folders. */
  extensions: /^[_.]|^(?:node_modules|renv|venv|env|tests?|site_libs)$|_files$/,
  /** For documents that show how an extension is used. This goes for files too. */
  examples: /^[_.]|^node_modules$/,
  /** For what to put in a sandbox: Quarto's scratch folder, and ours. */
  sandbox: /^\.quarto$|^quarto-smoke-(?:run|outputs|saved)-/,
};

/**
 * Whether a folder is named like one that git or a package manager fills. Searches for tests and
 * for a document's inputs pass over these too. A name is no proof of what a folder holds.
 */
export function isEnvironment(path: string): boolean {
  const name = basename(path);
  return /^(?:\.git|node_modules|\.venv|\.pixi|__pycache__)$/.test(name) ||
    (name === "library" && basename(dirname(path)) === "renv") ||
    (/^(?:venv|env)$/.test(name) && kindOf(join(path, "pyvenv.cfg")) === "file");
}
