import { join } from "node:path";
import { UserError } from "../../base/errors.ts";
import { kindOf, relativePosix } from "../../base/paths.ts";
import { contributed, findExtension } from "../../project/repository_extensions.ts";
import { filtersOf } from "./options.ts";

/**
 * The files behind an entry of `filters`, relative to the document's folder. Throws a `UserError`
 * where Quarto would refuse the extension that it names.
 */
export function filterFiles(name: string, folder: string): string[] {
  const extension = name.endsWith(".lua") ? undefined : findExtension(folder, name);
  if (!extension) return [name];
  const paths = filtersOf({ filters: contributed(extension, "filters") }).map((filter) =>
    join(extension.folder, filter)
  );
  const gone = paths.find((path) => kindOf(path) !== "file");
  if (paths.length > 0 && !gone) return paths.map((path) => relativePosix(folder, path));
  const why = gone ? `its filter "${gone}" does not exist` : "it contributes no filter";
  throw new UserError(`Cannot use the extension ${name}: ${why}`);
}
