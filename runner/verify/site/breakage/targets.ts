import { join, posix } from "node:path";
import { isDocument, isInside, kindOf, relativePosix } from "../../../base/paths.ts";
import { remembered } from "../../../base/remembered.ts";
import { readText } from "../../../base/text_file.ts";
import { firstFile } from "../../../project/layers.ts";
import { otherBuilds } from "../../../project/other_builds.ts";
import {
  folderOf,
  isExternal,
  isUnder,
  pathFrom,
  withoutExtension,
} from "../../../project/site_paths.ts";
import { translatedInto } from "../../../project/translations.ts";
import { draftAt, type Inspection } from "../inspection.ts";
import type { Reference } from "../output/page.ts";
import { isPageAsFolder, ownPath, servedFile } from "../output/urls.ts";
import { literally } from "./places.ts";

/** The paths that a host redirects, by the `_redirects` file that Netlify and others read. */
function redirectedPaths({ output }: Inspection): RegExp[] {
  const file = output.files.get("_redirects");
  return [...(file ? readText(file) : "").matchAll(/^\s*\/(\S*?)\/?\s+\S+(?![ \t]+404)\s/gm)]
    .map(([, from]) => literally(from).replaceAll("\\*", ".*").replace(/:\w+/g, "[^/]+"))
    .map((pattern) => new RegExp(`^${pattern}$`));
}

/** Netlify serves `about.html` for `about/` too. GitHub Pages and plain servers do not. */
function isOnNetlify({ site: { config }, output }: Inspection): boolean {
  const publish = firstFile(config.dir, "_publish.yml");
  return Boolean(firstFile(config.dir, "netlify.toml")) || output.files.has("_redirects") ||
    /netlify/.test(`${output.address.bases} ${publish && readText(publish)}`);
}

/** Whether a path belongs to another build, such as a translation, whose output is not here. */
function otherBuildTest({ site }: Inspection): (path: string) => boolean {
  const { outputDir } = site.config;
  const folders = [
    ...translatedInto(site.config),
    ...otherBuilds(site).map(({ folder, config }) =>
      folder ?? relativePosix(outputDir, config.outputDir)
    ),
  ].filter((folder) => folder.startsWith("..") || !kindOf(join(outputDir, folder)));
  return (path) => folders.some((folder) => path === folder || isUnder(folder, path));
}

/** Where profiles render side by side, as into `docs/en` and `docs/fr`, their parent is served. */
function besideTest({ site }: Inspection): (path: string) => boolean {
  const { dir, outputDir } = site.config;
  const roots = otherBuilds(site).flatMap(({ config }) => {
    const root = join(
      outputDir,
      /^(\.\.\/?)*/.exec(relativePosix(outputDir, config.outputDir))![0],
    );
    return isInside(root, dir) ? [] : [root];
  });
  return (path) => {
    const file = join(outputDir, path);
    return roots.some((root) => isInside(root, file)) &&
      [file, join(file, "index.html")].some((each) => kindOf(each) === "file");
  };
}

/**
 * Gives the path in the output that a URL names, if a reader would find nothing there and no other
 * rule says so.
 */
export function deadEnds(inspection: Inspection): (reference: Reference) => string | undefined {
  const { site, output, pageAt } = inspection;
  const { address } = output;
  const redirected = redirectedPaths(inspection);
  const isOfOtherBuild = otherBuildTest(inspection);
  const servesPagesAsFolders = isOnNetlify(inspection);
  const isBeside = besideTest(inspection);
  const unreadable = new Set([...site.unreadable].map(withoutExtension));
  const folders = new Set([...output.files.keys()].map(folderOf));
  const lowerCase = new Set([...output.files.keys()].map((path) => path.toLowerCase()));

  const isDead = remembered((path) => {
    if (output.files.has(servedFile(output.files, path)) || isOfOtherBuild(path)) return false;
    // The list of files lacks the shared libraries. The disk may ignore case, so we do not ask it
    // about that.
    const isOnDisk = !path.startsWith("../") && !lowerCase.has(path.toLowerCase()) &&
      kindOf(join(site.config.outputDir, path)) === "file";
    const isReported = draftAt(inspection, path) || unreadable.has(withoutExtension(path)) ||
      (pageAt(path) && !isDocument(path) && !path.endsWith(".llms.md"));
    return !isOnDisk && !isReported && !redirected.some((from) => from.test(path));
  });

  const pathOf = ({ url, target, kind }: Reference): string | undefined => {
    if (isExternal(target)) {
      // The same domain often serves other things, but hardly pages in this site's own folders.
      const own = ownPath(address, target);
      return own && /\.(html|qmd)$/.test(own) && folders.has(folderOf(own)) ? own : undefined;
    }
    const isElsewhere = url.startsWith("/") && !url.startsWith(address.mount);
    if (!isElsewhere && !/^\.\.(\/|$)/.test(target)) return target;
    if (isOfOtherBuild(target) || (target.startsWith("..") && isBeside(target))) return undefined;
    const onHost = `${posix.join(isElsewhere ? "/" : address.mount, target)}/`;
    if (onHost.startsWith(address.mount)) {
      const path = pathFrom("", onHost.slice(address.mount.length));
      return isDead(path) ? target : undefined;
    }
    // A link may lead to another site on the same host, which we cannot check.
    return kind === "link" && !isDocument(target) ? undefined : target;
  };

  return (reference) => {
    const path = pathOf(reference);
    if (path === undefined) return undefined;
    const isMisspelt = /^[^?#]*%5c/i.test(reference.url) ||
      (isPageAsFolder(reference.url, path) && !servesPagesAsFolders && !draftAt(inspection, path));
    return isMisspelt || isDead(path) ? path : undefined;
  };
}
