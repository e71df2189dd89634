import { alsoIn } from "../disclosures.ts";
import { otherBuildFix } from "../facts/inner_sites.ts";
import { filesOfOtherProfiles } from "../facts/other_profiles.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";

/** Pages that this build leaves out, in the output from another profile's render. */
export function otherProfileFaults(inspection: Inspection): Violation[] {
  const { output } = inspection;
  const groups = Map.groupBy(filesOfOtherProfiles(inspection), ({ source }) => source);
  return [...groups.values()].map((group) => {
    const [{ profile, source, path }] = group;
    return {
      rule: "hidden-page",
      subject: profile,
      message: `It is published, but this build leaves it out: the profile "${profile}" renders it`,
      fix: otherBuildFix(inspection, path),
      page: source,
      file: output.nameOf(path),
      detail: alsoIn(output, group),
    };
  });
}
