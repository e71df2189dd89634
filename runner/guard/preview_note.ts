import { join, resolve } from "node:path";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { count } from "../base/phrases.ts";
import { kindOf, relativePosix } from "../base/paths.ts";
import { profileNames } from "../project/profiles.ts";
import { AT_VARIABLE } from "../project/schedule/pin_schedule.ts";
import { isHidden } from "../project/site.ts";
import { readScheduledSite } from "../verify/site/check_site.ts";
import { isEmptyPage } from "../verify/site/drafts/own_files.ts";

const DID_NOTHING = "The guard did nothing in this preview or partial render";
const ADVICE = "Run `quarto render` before you commit or upload it.";

/** One line on what a preview, or a render of some files, has left in the output folder. */
export function previewNote({ env, cwd, now }: Host): string {
  const projectDir = resolve(cwd, env.QUARTO_PROJECT_DIR || ".");
  const outputDir = resolve(projectDir, env.QUARTO_PROJECT_OUTPUT_DIR);
  const folder = relativePosix(projectDir, outputDir);
  const hasContent = (file: string): boolean => kindOf(file) === "file" && !isEmptyPage(file);
  try {
    const { site } = readScheduledSite({
      projectDir,
      profiles: profileNames(env.QUARTO_PROFILE),
      at: env[AT_VARIABLE] || undefined,
      now: now().toISOString(),
      outputDir,
    });
    const present = [...site.pages.values()].filter(isHidden).filter(({ outputs }) =>
      outputs.some(({ path }) =>
        [path, path.normalize("NFD")].some((each) => hasContent(join(outputDir, each)))
      )
    );
    const held = count(present.length, "hidden page");
    return `${DID_NOTHING}, and ${folder} now holds ${held}. ${ADVICE}`;
  } catch (error) {
    // A preview must go on, whatever is wrong with the settings.
    if (!(error instanceof UserError)) throw error;
    return `${DID_NOTHING}, so ${folder} may hold hidden pages. ${ADVICE}`;
  }
}
