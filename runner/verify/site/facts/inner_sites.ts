import { rememberedFor } from "../../../base/remembered.ts";
import type { OldOutput } from "../../../model/rule.ts";
import { otherBuilds } from "../../../project/other_builds.ts";
import { folderOf, isUnder } from "../../../project/site_paths.ts";
import { OLD_OUTPUT, renderAgain } from "../advice.ts";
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

/** The fix for a file that a render with another profile has left in the output. */
export function otherBuildFix(inspection: Inspection, path: string): string | OldOutput {
  const inner = innerSiteAt(inspection, path);
  if (!inner && inspection.render) return OLD_OUTPUT;
  if (!inner) return `The output is another profile's, or is old: ${renderAgain(inspection)}.`;
  const whose = inner.profile ? `the profile "${inner.profile}"` : "the site in it";
  return `Delete ${inspection.output.nameOf(inner.folder)}, and give ${whose} an \`output-dir\` ` +
    "outside this site's.";
}
