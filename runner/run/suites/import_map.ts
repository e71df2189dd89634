import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf, UserError } from "../../base/errors.ts";
import { isMapping, valueAt } from "../../base/plain_data.ts";
import { findAbove } from "../../base/search_up.ts";
import { readText } from "../../base/text_file.ts";
import { siblingScript } from "../../render/process/service.ts";

/** Makes the relative paths in an import map absolute, so that it works from any folder. */
function withAbsoluteUrls(part: unknown, base: URL): unknown {
  if (typeof part === "string") return /^\.{0,2}\//.test(part) ? new URL(part, base).href : part;
  if (!isMapping(part)) return part;
  return Object.fromEntries(
    Object.entries(part).map((pair) => pair.map((each) => withAbsoluteUrls(each, base))),
  );
}

function readImportMap(path: string): unknown {
  const text = readText(path);
  try {
    return withAbsoluteUrls(JSON.parse(text), pathToFileURL(path));
  } catch (error) {
    throw new UserError(`Cannot read the import map "${path}": ${messageOf(error)}`, {
      file: path,
      fix: "Make it plain JSON, with no comments.",
    });
  }
}

/** Deno takes one import map. This one holds the user's, and the library's name if it needs one. */
export function importMapFlags(suite: string, scratch: string, users?: string): string[] {
  const own = users && readImportMap(users);
  const isInstalled = findAbove(dirname(suite), "node_modules/quarto-smoke").length > 0;
  if (isInstalled && !users) return [];
  const library = pathToFileURL(siblingScript("../../mod", import.meta.url));
  const imports = {
    ...isInstalled ? {} : { "quarto-smoke": library },
    ...Object(valueAt(own, "imports")),
  };
  const path = join(scratch, "imports.json");
  writeFileSync(path, JSON.stringify({ imports, scopes: valueAt(own, "scopes") }));
  return [`--import-map=${path}`];
}
