import { type DataPath, isMapping, valueAt } from "../base/plain_data.ts";
import type { ProjectConfig } from "./config.ts";
import type { Location } from "./layers.ts";

/** A text in a book's chapters or a site's navigation that may name a file. */
export interface NavigationEntry extends Location {
  written: string;
  /** Whether it can only be a file. Elsewhere, Quarto reads it as a title if no file matches. */
  mustBeFile: boolean;
}

const TARGETS = ["href", "file", "url", "part", "section"];
const LISTS = ["left", "center", "right", "menu", "tools", "contents", "chapters"];

function entriesAt(config: ProjectConfig, path: DataPath): NavigationEntry[] {
  const value = valueAt(config.data, ...path);
  if (typeof value === "string") {
    const mustBeFile = !["part", "section"].includes(String(path.at(-1)));
    return [{ written: value, mustBeFile, ...config.locate(path) }];
  }
  const keys = Array.isArray(value)
    ? [...value.keys()]
    : isMapping(value)
    ? [...TARGETS, ...LISTS]
    : [];
  return keys.flatMap((key) => entriesAt(config, [...path, key]));
}

export function chapterEntries(config: ProjectConfig): NavigationEntry[] {
  return (config.type === "book" ? ["chapters", "appendices", "references"] : [])
    .flatMap((key) => entriesAt(config, ["book", key]));
}

export function navigationEntries(config: ProjectConfig): NavigationEntry[] {
  const top = config.type === "book" ? "book" : "website";
  return ["navbar", "sidebar", "page-footer"].flatMap((key) => entriesAt(config, [top, key]));
}
