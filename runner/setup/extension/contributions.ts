import { extname, join, posix } from "node:path";
import { globSync } from "tinyglobby";
import { isInside, kindOf, relativePosix } from "../../base/paths.ts";
import { isMapping, type Mapping, valueAt } from "../../base/plain_data.ts";
import { formatsIn } from "../../project/formats.ts";
import { readLayer } from "../../project/layers.ts";
import type { Extension } from "../../project/repository_extensions.ts";

/** A part of an extension that users turn on in one way, and that gets one test. */
export interface Contribution {
  extension: Extension;
  /** Such as "html", "filters" or "project". */
  label: string;
  /** Its part of `contributes`, and a version of that with every option removed. */
  contributes: Mapping;
  withoutOptions?: Mapping;
  /** The format to render to, where that is not the sample's choice. */
  format?: string;
  /** The front matter that turns it on, and the `_quarto.yml` that does. */
  uses: Mapping;
  project?: Mapping;
  /** The files that the manifest names for it, relative to the extension, Lua files last. */
  files: string[];
}

const EASIEST_FIRST = ["html", "revealjs", "dashboard", "typst", "docx", "pptx", "epub", "gfm"];
/** Pictures and fonts are left out: emptying one does not show whether the extension works. */
const CODE_OR_STYLE =
  /^\.(?:lua|s?css|m?js|ts|html|typ|tex|latex|cls|sty|template|docx|pptx|odt|ya?ml|py|r|sh)$/i;

function stringsUnder(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value ? Object.values(value).flatMap(stringsUnder) : [];
}

function filesNamed(names: string[], { folder }: Extension): string[] {
  const files = names.map((name) => join(folder, name)).filter((path) => isInside(folder, path))
    .flatMap((path) =>
      // A Reveal plugin may be a folder, with a plugin.yml that names its files.
      kindOf(join(path, "plugin.yml"))
        ? globSync("*.{js,css}", { cwd: path, absolute: true }).sort()
        : path
    ).filter((path) => CODE_OR_STYLE.test(extname(path)) && kindOf(path) === "file");
  const unique = [...new Set(files.map((path) => relativePosix(folder, path)))];
  // A format may have dozens of filters, each for one detail.
  const isLua = (file: string): number => Number(posix.extname(file) === ".lua");
  return unique.sort((a, b) => isLua(a) - isLua(b));
}

type ContributionPart = Omit<Contribution, "extension" | "files"> & {
  /** Files that it names by a key. */
  names?: string[];
  /** It is a format with no option, so a test would be of Quarto alone. */
  isBare?: boolean;
};

function formatParts(all: Mapping, name: string): ContributionPart[] {
  const formats = all.formats ?? all.format;
  const rank = (format: string): number => (EASIEST_FIRST.indexOf(format) + 1) || 99;
  return formatsIn({ format: formats }).filter((key) => key !== "common")
    .sort((a, b) => rank(a) - rank(b)).map((key) => ({
      label: key.replace(/\.lua$/, ""),
      contributes: {
        formats: { common: valueAt(formats, "common"), [key]: valueAt(formats, key) },
      },
      withoutOptions: { formats: { [key]: "default" } },
      format: `${name}-${key}`,
      uses: {},
      names: [key],
      isBare: !key.endsWith(".lua") && !["common", key].some((k) => isMapping(valueAt(formats, k))),
    }));
}

function filterParts(all: Mapping, name: string): ContributionPart[] {
  const { filters, shortcodes, "revealjs-plugins": plugins } = all;
  if (!filters && !shortcodes && !plugins) return [];
  return [{
    label: filters ? "filters" : shortcodes ? "shortcodes" : "plugin",
    contributes: { filters, shortcodes, "revealjs-plugins": plugins },
    withoutOptions: plugins
      ? { "revealjs-plugins": [{ name: "Nothing", register: false }] }
      : undefined,
    format: plugins ? "revealjs" : undefined,
    uses: {
      ...filters ? { filters: [name] } : {},
      ...plugins ? { "revealjs-plugins": [name] } : {},
    },
  }];
}

function projectParts({ project, metadata }: Mapping, name: string): ContributionPart[] {
  const type = valueAt(project, "project", "type") ?? "default";
  const ofType = isMapping(project) && {
    label: "project",
    contributes: { project },
    withoutOptions: { project: { project: { type } } },
    format: formatsIn(project)[0] ?? "html",
    uses: {},
    project: {
      project: { type: name },
      ...type === "book" ? { book: { title: "A book", chapters: ["index.qmd"] } } : {},
    },
  };
  const ofMetadata = isMapping(metadata) && {
    label: valueAt(metadata, "project", "brand") ? "brand" : "metadata",
    contributes: { metadata },
    withoutOptions: { metadata: { nothing: true } },
    format: "html",
    uses: {},
    project: { project: { type: "default" } },
  };
  return [ofType, ofMetadata].filter((part) => part !== false);
}

/** What can be tested of an extension, and what cannot. Throws if its manifest cannot be read. */
export function contributionsOf(
  extension: Extension,
): { contributions: Contribution[]; others: string[] } {
  const { contributes } = readLayer(extension.holder, extension.manifest).data;
  const all = isMapping(contributes) ? contributes : {};
  const every = [filterParts, formatParts, projectParts].flatMap((of) => of(all, extension.name));
  const parts = every.every(({ isBare }) => isBare) ? every : every.filter(({ isBare }) => !isBare);
  return {
    contributions: parts.map(({ names = [], isBare: _, ...part }) => ({
      ...part,
      extension,
      files: filesNamed([...names, ...stringsUnder(part.contributes)], extension),
    })),
    others: Object.keys(all)
      .filter((key) => key !== "format" && !every.some((part) => key in part.contributes)),
  };
}
