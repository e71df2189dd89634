import { rememberedFor } from "../../../base/remembered.ts";
import { otherBuilds } from "../../../project/other_builds.ts";
import { folderOf, isUnder } from "../../../project/site_paths.ts";
import { RENDER_AGAIN } from "../advice.ts";
import type { Inspection } from "../inspection.ts";

/** A site of its own in a folder of the output. */
export interface InnerSite {
  folder: string;
  /** The profile that renders it there, if the settings tell. */
  profile?: string;
  /** What the outer site links to is published on purpose. */
  isLinked: boolean;
}

export const innerSites: (inspection: Inspection) => InnerSite[] = rememberedFor(
  ({ site, output, pageAt }) => {
    const profiles = new Map(otherBuilds(site).map(({ folder, profile }) => [folder, profile]));
    const searched = [...output.files.keys()].filter((path) => path.endsWith("/search.json"));
    const folders = [...new Set([...profiles.keys(), ...searched.map(folderOf)])];
    const own = [...output.pages.values()].filter(({ path }) => pageAt(path));
    return folders.flatMap((folder) => {
      if (!folder || own.some(({ path }) => isUnder(folder, path))) return [];
      const isLinked = own.some(({ links }) => links.some(({ target }) => isUnder(folder, target)));
      return [{ folder, profile: profiles.get(folder), isLinked }];
    });
  },
);

export function innerSiteAt(inspection: Inspection, path: string): InnerSite | undefined {
  return innerSites(inspection).find(({ folder }) => isUnder(folder, path));
}

/** The end of a fix, which names the profiles: a render with others is the usual cause. */
export function renderAgain({ site: { config } }: Inspection): string {
  const flag = config.profiles.length > 0 ? ` --profile ${config.profiles.join(",")}` : "";
  return `render the whole site again, with \`quarto render${flag}\``;
}

/** For what another profile's render has left in the output. */
export function otherBuildFix(inspection: Inspection, path: string): string {
  const inner = innerSiteAt(inspection, path);
  // `withFreshAdvice` has the words for a fault that no other render can have left.
  if (!inner && inspection.render) return RENDER_AGAIN;
  if (!inner) return `The output is another profile's, or is old: ${renderAgain(inspection)}.`;
  const whose = inner.profile ? `the profile "${inner.profile}"` : "the site in it";
  return `Delete ${inspection.output.nameOf(inner.folder)}, and give ${whose} an \`output-dir\` ` +
    "outside this site's.";
}
