// Reasons why a render leaves out a page or an index. Each function returns a fix if its reason
// applies.
import { posix } from "node:path";
import { valueAt } from "../../base/plain_data.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { stringsIn } from "../../project/layers.ts";
import type { Page } from "../../project/page.ts";
import { folderOf, pathFrom, withoutExtension } from "../../project/site_paths.ts";
import type { Inspection } from "./inspection.ts";

/** Quarto reads a book's address and title under `book`, and `llms-txt` always under `website`. */
function settingName({ type }: ProjectConfig, key: string): [string, string] {
  return [type === "book" && key !== "llms-txt" ? "book" : "website", key];
}

/** For a setting that Quarto does not see: where to put it. */
export function settingFix(config: ProjectConfig, key: string): string | undefined {
  const name = settingName(config, key);
  if (valueAt(config.data, ...name)) return undefined;
  const other = name[0] === "book" ? "website" : "book";
  return valueAt(config.data, other, key)
    ? `Write \`${
      name.join(".")
    }\`: in a ${config.type}, Quarto ignores \`${key}\` under \`${other}\`.`
    : `Set \`${name.join(".")}\`, without which Quarto does not make it.`;
}

/** Quarto names a page's feed and its `.llms.md` after the source, and then fails to find them. */
export function outputFileFix({ source, outputs }: Page): string | undefined {
  const stem = withoutExtension(outputs[0].path);
  if (stem === withoutExtension(source)) return undefined;
  return `Rename the source to ${stem}${posix.extname(source)}, and drop its \`output-file\`, ` +
    "with which Quarto loses a page's feed and its entry in llms.txt.";
}

export function addressFix(path: string): string | undefined {
  const [mark] = /[#?]|%(?=[\da-f]{2})/i.exec(path) ?? [];
  return mark && `Take "${mark}" out of the file's name: Quarto does not escape it in addresses.`;
}

/** Quarto protects a page's first format from an alias, but not its other formats. */
export function aliasFix({ site }: Inspection, path: string): string | undefined {
  for (const { source, metadata } of site.pages.values()) {
    const alias = stringsIn(metadata.aliases).find((written) => {
      const target = pathFrom(folderOf(source), written.replace(/#.*/, ""));
      return target === path || pathFrom(target, "index.html") === path;
    });
    if (alias) return `Take "${alias}" out of the \`aliases\` of ${source}: it replaces this page.`;
  }
  return undefined;
}
