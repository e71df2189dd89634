import { join, posix } from "node:path";
import { closest } from "../../../base/did_you_mean.ts";
import { isDocument, kindOf } from "../../../base/paths.ts";
import type { OldOutput } from "../../../model/rule.ts";
import { RENDER_AGAIN } from "../advice.ts";
import { draftAt, type Inspection } from "../inspection.ts";
import type { Reference } from "../output/page.ts";
import { isPageAsFolder } from "../output/urls.ts";
import type { DeadAnchor } from "./anchors.ts";
import { nearestPaths } from "./nearest.ts";

/** Gives the fix for a URL that names `path`. `folder` is the one that the URL starts from. */
export type PathAdviser = (reference: Reference, path: string, folder?: string) => string;

const MADE_BY_QUARTO = /(^|\/)site_libs\/|_files\//;
const COMMIT_ALL =
  `${RENDER_AGAIN} If you commit the output, see that .gitignore lets all of it in.`;
const BARE_HOST =
  /^(www\.|[\w.+-]+@[\w.-]+$|[\w.-]+\.(com|org|net|edu|gov|io|xyz)$|\w[\w.-]*\.[a-z]{2,}\/)/i;

export function anchorFix({ name, page }: DeadAnchor): string | OldOutput {
  if (name.startsWith("ref-")) {
    const firstStep =
      `The link is a citation's, and the list of references lacks "${name.slice(4)}". ` +
      "See that `bibliography` has it.";
    return { firstStep };
  }
  const meant = closest(name, page.anchors.filter((each) => !/^(cb\d|toc-|quarto-)/.test(each)));
  return meant
    ? `Did you mean "#${meant}"?`
    : `Correct the link, or put \`{#${name}}\` after the heading that it means.`;
}

/** For a file that the project has and the output lacks. */
function uncopiedFix({ site, render }: Inspection, path: string): string {
  if (site.pages.has(path)) {
    return `Link to /${site.pages.get(path)!.outputs[0]?.path}, which it becomes.`;
  }
  if (isDocument(path)) {
    return `${path} is not rendered. Have \`project.render\` take it in, or take the link out.`;
  }
  const listIt = `add "${path}" to \`project.resources\`.`;
  return render
    ? `Quarto did not copy it: ${listIt}`
    : `${COMMIT_ALL} If it is still missing, ${listIt}`;
}

export function pathAdviser(inspection: Inspection): PathAdviser {
  const { site, output, render } = inspection;
  const nearest = nearestPaths(
    [...new Set([...site.tree.keys(), ...output.files.keys()])]
      .filter((path) => !draftAt(inspection, path) && !MADE_BY_QUARTO.test(path)),
  );
  return ({ url, kind, target }, path, folder) => {
    const [, wrapped] = /^[("'<“]+(https?:.*?)[)"'>”]*$/.exec(url) ?? [];
    if (wrapped) return `Did you mean "${wrapped}"?`;
    if (output.files.has(path) && isPageAsFolder(url, path)) {
      return `Did you mean "${
        url.replace(/\/(?=[?#]|$)/, ".html")
      }"? Few hosts serve a page as a folder.`;
    }
    const isOutside = path.startsWith("../");
    // A disk that ignores case would find a file under the wrong name.
    const isCase = nearest(path) !== path && nearest(path)?.toLowerCase() === path.toLowerCase();
    const isInProject = !isOutside && !isCase && kindOf(join(site.config.dir, path)) === "file";
    if (isInProject && /\\|%5c/i.test(url)) return 'Write "/" between folders, not "\\".';
    if (MADE_BY_QUARTO.test(path) && !render) return COMMIT_ALL;
    if (isInProject) return uncopiedFix(inspection, path);
    if (kind === "link" && BARE_HOST.test(url) && path === target) {
      return `Did you mean "${/^[^/]*@/.test(url) ? "mailto:" : "https://"}${url}"?`;
    }
    const meant = nearest(path);
    if (meant && meant !== path) {
      const spelt = folder === undefined ? `/${meant}` : posix.relative(`/${folder}`, `/${meant}`);
      return `Did you mean "${spelt}"?${
        isCase ? " Most hosts tell capitals from small letters." : ""
      }`;
    }
    const lister = site.pages.get(path.replace(/\.xml$/, ".qmd"));
    if (lister?.metadata.listing) {
      return `Give the listing in ${lister.source} \`feed: true\`, and the site a \`site-url\`.`;
    }
    if (isOutside) return "Only what is inside the project is published. Move the file there.";
    if (kindOf(join(site.config.outputDir, path)) === "folder") {
      return "The folder has no index.html. Link to a file in it.";
    }
    return `Correct the path, add the file, or take the ${kind} out.`;
  };
}
