import { join } from "node:path";
import { kindOf } from "../base/paths.ts";
import { valueAt } from "../base/plain_data.ts";
import type { ProjectConfig } from "./config.ts";
import { stringsIn } from "./layers.ts";
import type { Page } from "./page.ts";

export function translatedInto({ data }: ProjectConfig): string[] {
  return stringsIn(valueAt(data, "babelquarto", "languages"));
}

/**
 * babelquarto renders `a.fr.qmd` as `fr/a.html`, in a site of its own; in a book it is
 * `fr/a.fr.html`, if `a.qmd` is among the `inputs`. Quarto alone makes `a.fr.html` of it, or in a
 * book nothing, so the output tells which of the two was run.
 */
export function translationPlacer(
  config: ProjectConfig,
  inputs: ReadonlySet<string>,
): (page: Page) => Page {
  const has = (path: string): boolean => kindOf(join(config.outputDir, path)) !== undefined;
  const languages = translatedInto(config).filter(has);
  const isBook = config.type === "book";
  return (page) => {
    const language = languages.find((each) => page.source.split(".").at(-2) === each);
    if (!language || page.outputs.some(({ path }) => has(path))) return page;
    const original = (path: string): string => path.replace(`.${language}.`, ".");
    const outputs = page.outputs.map(({ format, path }) => {
      const paths = [original(path), path].map((each) => `${language}/${each}`);
      if (isBook) paths.reverse();
      return { format, path: paths.find(has) ?? paths[0] };
    });
    const rendered = page.rendered || (isBook && inputs.has(original(page.source)));
    return { ...page, outputs, language, rendered };
  };
}
