import { join } from "node:path";
import { kindOf, relativePosix } from "../../base/paths.ts";
import type { Finding } from "../../model/finding.ts";
import type { FileTree } from "../../project/file_tree.ts";
import { otherBuilds } from "../../project/other_builds.ts";
import type { Site } from "../../project/site.ts";

/** Names a profile whose output is there, which is then most likely the one that was meant. */
function otherOutputFix(site: Site): string | undefined {
  const other = otherBuilds(site).find(({ config }) =>
    kindOf(join(config.outputDir, "index.html"))
  );
  if (!other) return undefined;
  const folder = relativePosix(site.config.dir, other.config.outputDir);
  return `To check "${folder}", add --profile=${other.profile}. Otherwise render the site first, ` +
    "or leave out --no-render.";
}

/** Says why nothing of a site can be checked, if that is so. */
export function nothingToCheck(
  site: Site,
  files: FileTree,
  isGiven: boolean,
): Finding[] {
  const { config, pages, unreadable } = site;
  const name = relativePosix(config.dir, config.outputDir);
  const place = config.locate(["project", "output-dir"]);
  const about = { rule: "site-output", subject: name, page: place.file, ...place };
  const fault = (
    id: string,
    message: string,
    fix: string,
  ): Finding[] => [{ ...about, id, severity: "error", message, fix }];
  const fix = isGiven
    ? "Give --output-dir the folder that holds the site's index.html, from the current folder."
    : otherOutputFix(site) ??
      "Render the site first, with the same profiles, or leave out --no-render.";
  if (!kindOf(config.outputDir)) {
    return fault("absent", `The output folder "${name}" does not exist`, fix);
  }
  if (unreadable.size === 0 && ![...pages.values()].some(({ rendered }) => rendered)) {
    const fix = "Check `project.render`, and the folder that you named.";
    return fault("no-sources", "The project has no pages", fix);
  }
  const hasOutput = [...files.keys()].some((path) => /\.(html?|pdf|docx|epub)$/.test(path)) ||
    [...pages.values()].some(({ outputs }) => files.has(outputs[0]?.path));
  return hasOutput ? [] : fault("empty", `The output folder "${name}" holds no pages`, fix);
}
