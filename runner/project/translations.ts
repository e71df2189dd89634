import { join } from "node:path";
import { kindOf } from "../base/paths.ts";
import { valueAt } from "../base/plain_data.ts";
import type { ProjectConfig } from "./config.ts";
import { stringsIn } from "./layers.ts";
import type { Page } from "./page.ts";

/**
 * babelquarto renders `a.fr.qmd` as `fr/a.html`, in a site of its own. Quarto alone makes
 * `a.fr.html` of it, so the output tells which of the two was run.
 */
export function translationPlacer({ data, outputDir }: ProjectConfig): (page: Page) => Page {
  const has = (path: string): boolean => kindOf(join(outputDir, path)) !== undefined;
  const languages = stringsIn(valueAt(data, "babelquarto", "languages")).filter(has);
  return (page) => {
    const language = languages.find((each) => page.source.split(".").at(-2) === each);
    if (!language || page.outputs.some(({ path }) => has(path))) return page;
    const outputs = page.outputs.map(({ format, path }) => (
      { format, path: `${language}/${path.replace(`.${language}.`, ".")}` }
    ));
    return { ...page, outputs, language };
  };
}
