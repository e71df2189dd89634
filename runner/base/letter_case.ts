import { basename, dirname, join, relative } from "node:path";
import { remembered } from "./remembered.ts";
import { namesIn } from "./walk.ts";

/**
 * On Windows and macOS, `Posts/A.qmd` and `posts/a.qmd` are one file. This returns a function that
 * spells an absolute path as the disk does, so that each file has one name. It follows no links, and
 * keeps the spelling of `cwd`, from which names in reports start.
 */
export function diskSpelling(cwd: string): (path: string) => string {
  const entriesOf = remembered(namesIn);
  const spell: (path: string) => string = remembered((path) => {
    if (relative(cwd, path) === "") return cwd;
    // A drive or a share has no folder to list it in.
    if (dirname(path) === path) return path.toUpperCase();
    const folder = spell(dirname(path));
    const given = basename(path);
    const names = entriesOf(folder);
    if (names.includes(given)) return join(folder, given);
    return join(folder, names.find((name) => name.toLowerCase() === given.toLowerCase()) ?? given);
  });
  return spell;
}
