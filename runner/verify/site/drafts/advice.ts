import { isInside } from "../../../base/paths.ts";
import { guardAddition, hasGuard } from "../../../project/guard_step.ts";
import type { Inspection } from "../inspection.ts";
import { whyNotOnlyOutput } from "../output_folder.ts";
import type { Leak } from "./leak.ts";

/** An output folder that may hold sources or hand-kept files is never to be deleted. */
function startAfresh({ site }: Inspection): string {
  return whyNotOnlyOutput(site) || !isInside(site.config.dir, site.config.outputDir)
    ? "Delete that file, if Quarto made it, and render the whole site again."
    : "Delete the output folder and render the whole site again.";
}

/** For a leak that the guard cannot remove, and that a render has just repeated. */
const BY_HAND: Record<string, string> = {
  "draft-page": "Put `draft: true` at the top level of the page's own front matter.",
  "draft-text": "Take the draft's text out of what that file is made from.",
};
const OUT_OF_LISTING =
  "Quarto leaves a draft out of a listing only where an item's `path` names its " +
  "source. Name the source there, or take the item out until the page is published.";

/** How to have the guard remove a leak, given how far the project is from that. */
export function guardAdvice({ site, render }: Inspection): string {
  const obstacle = whyNotOnlyOutput(site);
  const add = hasGuard(site.config) ? "" : `Add ${guardAddition(site.config)}`;
  if (obstacle) {
    return `The guard cannot take this out of the output, because ${obstacle}. Set ` +
      `\`project.output-dir\` to a plain folder of its own.${add && ` ${add}.`}`;
  }
  if (add) return `Quarto does not hide this for a draft. ${add}: it takes this out of the output.`;
  return render
    ? "Make the guard the last `post-render` step, with no --dry-run: a later one may put this back."
    : "Run `quarto-smoke guard`, or render the whole site: the guard stands aside in other renders.";
}

/** The fix for a leak, or nothing if only the guard can remove it. */
export function ownFix(inspection: Inspection, leak: Leak): string | undefined {
  const { draft, rule, fix, removable, needsGuard } = leak;
  if (leak.isLeft && fix) return fix;
  // A draft has a fix of its own if Quarto does not know that it is one.
  const own = draft.draft!.fix;
  if (own && inspection.site.config.type === "book") return own;
  if (removable && needsGuard) return undefined;
  const known = own ?? fix ?? (inspection.render ? undefined : startAfresh(inspection));
  if (known) return known;
  return removable && rule !== "draft-page" ? undefined : BY_HAND[rule] ?? OUT_OF_LISTING;
}
