import { basename, join } from "node:path";
import { readText } from "../../base/text_file.ts";
import { configFileIn } from "../../project/config.ts";
import { firstFile } from "../../project/layers.ts";
import {
  type Extension,
  extensionsBelow,
  extensionsIn,
} from "../../project/repository_extensions.ts";
import type { Step } from "../step.ts";

/** Whether a repository is there to publish an extension, as opposed to a site that has some. */
export function publishesExtension(dir: string): boolean {
  const readme = firstFile(dir, "README.md", "README.qmd", "readme.md");
  const hasExtension = extensionsIn(dir).length + extensionsBelow(dir).length > 0;
  return hasExtension && (
    firstFile(dir, "example.qmd", "template.qmd") !== undefined ||
    /\bquarto (?:add|use template|install extension) /.test(readme ? readText(readme) : "")
  );
}

/** `quarto add` puts an extension under its owner's name, but so do some authors. */
function isInstalled({ id, name, holder, manifest }: Extension, dir: string): boolean {
  if (holder === dir && basename(dir).includes(name)) return false;
  if (/^source:/m.test(readText(manifest))) return true;
  if (name === "scheduled-docs" && firstFile(holder, "_schedule.yml")) return true;
  return id !== name && configFileIn(holder) !== undefined;
}

/** The extensions that are made in a repository, and why the others get no test. */
export function ownExtensions(
  dir: string,
  isOnlySite: boolean,
): { own: Extension[]; leftOut: Step[] } {
  const all = [...extensionsIn(dir), ...isOnlySite ? [] : extensionsBelow(dir)];
  const made = all.filter((each) => !isInstalled(each, dir));
  // Deeper ones of the same name are copies, for examples or docs.
  const own = [...Map.groupBy(made, ({ name }) => name).values()].map(([first]) => first);
  const installed = all.filter(({ name }) => !own.some((each) => each.name === name));
  const embedded = own.flatMap(({ folder }) => extensionsIn(folder));
  const steps = (extensions: Extension[], why: string): Step[] =>
    [...Map.groupBy(extensions, ({ holder }) => holder)].map(([holder, same]) => ({
      path: join(holder, "_extensions"),
      outcome: own.some((each) => each.holder === holder) ? "left out part of" : "left out",
      remarks: [`${same.map(({ id }) => id).join(", ")}: ${why}`],
    }));
  return {
    own,
    leftOut: [
      ...steps(installed, "installed from elsewhere."),
      ...steps(embedded, "embedded, so users get it only through the extension that holds it."),
    ],
  };
}
