import { documentsIn, inputsOf } from "../../../project/inputs.ts";
import { filesMentioned, pathsMentioned } from "../../../project/mentions.ts";
import { otherBuilds } from "../../../project/other_builds.ts";
import { pathFrom, withoutExtension } from "../../../project/site_paths.ts";
import type { Inspection } from "../inspection.ts";
import { innerSiteAt } from "./inner_sites.ts";

const EXTENSIONS = ["html", "pdf", "docx", "pptx", "llms.md"];

/** What the output has of a source that this build leaves out, at its top or in `folder`. */
function filesMadeOf(inspection: Inspection, source: string, folder: string): string[] {
  const { site, output, pageAt } = inspection;
  const names = EXTENSIONS.map((extension) => `${withoutExtension(source)}.${extension}`);
  return [...new Set([...names, ...names.map((name) => pathFrom(folder, name))])].filter((path) => {
    const { isBlank, isRedirect } = output.pages.get(path) ?? {};
    const inner = innerSiteAt(inspection, path);
    const isMade = output.files.has(path) && !pageAt(path) && (inner || !site.tree.has(path));
    return isMade && !isBlank && !isRedirect && !inner?.isLinked;
  });
}

/** The files in the output that come from sources which only another profile renders. */
export function filesOfOtherProfiles(
  inspection: Inspection,
): { profile: string; source: string; path: string }[] {
  const { site, published } = inspection;
  const builds = otherBuilds(site).filter(({ isTranslation }) => !isTranslation);
  if (builds.length === 0) return [];
  const documents = documentsIn(site.tree);
  const found = builds.flatMap(({ profile, config, folder = "" }) =>
    inputsOf(config, documents, site.tree)
      .filter((source) => !site.pages.has(source) && !site.unreadable.has(source))
      .flatMap((source) =>
        filesMadeOf(inspection, source, folder).map((path) => ({ profile, source, path }))
      )
  );
  if (found.length === 0) return [];
  // Some sites render two profiles into one folder, and link from one to the other.
  const linked = new Set([
    ...published.flatMap(filesMentioned),
    ...pathsMentioned(JSON.stringify(site.config.data), ""),
  ]);
  return found.filter(({ path }) => !linked.has(path));
}
