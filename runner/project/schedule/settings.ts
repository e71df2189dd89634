import { join, resolve } from "node:path";
import { UserError } from "../../base/errors.ts";
import { isInside, kindOf, relativePosix } from "../../base/paths.ts";
import { valueAt } from "../../base/plain_data.ts";
import { readText } from "../../base/text_file.ts";
import { readYaml } from "../../base/yaml_source.ts";

/** An installed copy of scheduled-docs. */
export interface InstalledExtension {
  folder: string;
  /** `short` copies read M/D/YY alone, `format` copies their `date-format`. */
  dialect?: "short" | "format";
}

/** The names that the extension's config.yml can change. Paths are relative to the project. */
export interface ScheduleSettings {
  file: string;
  key: string;
  docsKey: string;
  filesDir: string;
  dateFormat?: string;
  extension?: InstalledExtension;
}

const DEFAULTS: ScheduleSettings = {
  file: "_schedule.yml",
  key: "scheduled-docs",
  docsKey: "docs",
  filesDir: "scheduled-docs_files",
};

const FOLDERS = ["_extensions/scheduled-docs", "_extensions/qmd-lab/scheduled-docs"];

/** Both kinds of copy have the version 0.6.0, so only the script tells them apart. */
function dialectOf(script: string): InstalledExtension["dialect"] {
  if (kindOf(script) !== "file") return undefined;
  return readText(script).includes("dateFormat") ? "format" : "short";
}

export function readSettings(projectDir: string): ScheduleSettings {
  const folder = FOLDERS.find((name) => kindOf(join(projectDir, name)) === "folder");
  if (!folder) return DEFAULTS;
  const name = `${folder}/config.yml`;
  const config = kindOf(join(projectDir, name)) && readYaml(join(projectDir, name), name);
  const text = (key: string): string | undefined => {
    const value = config && valueAt(config.data, key);
    return typeof value === "string" && value ? value : undefined;
  };
  const path = (key: string, fallback: string): string => {
    const absolute = resolve(projectDir, (text(key) ?? fallback).replaceAll("\\", "/"));
    if (isInside(projectDir, absolute)) return relativePosix(projectDir, absolute);
    throw new UserError(`\`${key}\` leads outside the project`, {
      file: name,
      line: config?.lineOf([key]),
      fix: `Name a place inside the project, such as ${fallback}.`,
    });
  };
  const dialect = dialectOf(join(projectDir, folder, "scheduled-docs.ts")) ??
    (text("date-format") ? "format" : undefined);
  return {
    file: path("path-to-yaml", DEFAULTS.file),
    key: text("scheduled-docs-key") ?? DEFAULTS.key,
    docsKey: text("docs-key") ?? DEFAULTS.docsKey,
    filesDir: path("temp-files-dir", DEFAULTS.filesDir),
    dateFormat: dialect === "format" ? text("date-format") ?? "yyyy-MM-dd" : undefined,
    extension: { folder, dialect },
  };
}
