import { UserError } from "../../base/errors.ts";
import type { Inspection } from "./inspection.ts";
import type { Violation } from "./rule.ts";

/** Under `site --browser`, what `ensureInBrowser: default` finds on each page. */
export async function browserFaults(inspection: Inspection): Promise<Violation[]> {
  const { browser, site: { config }, output, pageAt, note } = inspection;
  if (!browser) return [];
  const { faultsOf, firstLine, blockedRequestNotes, visit } = await import("../browser/mod.ts");
  const served = { root: config.outputDir, mount: output.address.mount };
  const found: Violation[] = [];
  const refused: string[] = [];
  for (const { path, isBlank, isRedirect } of output.pages.values()) {
    if (isBlank || isRedirect) continue;
    const about = { rule: "browser-error", page: pageAt(path)?.source ?? path };
    const running = await browser();
    try {
      await using open = await visit(running, { served, path });
      const { faults, excused } = await faultsOf(open);
      found.push(...faults.map(({ file = path, isDoubtful, ...fault }) => (
        { ...about, ...fault, file: output.nameOf(file), isMinor: isDoubtful }
      )));
      refused.push(...open.refused);
      excused.forEach((what) => note(what));
    } catch (error) {
      const fix = error instanceof UserError ? error.fix : undefined;
      const message = firstLine(error);
      const file = output.nameOf(path);
      found.push({ ...about, id: "not-opened", subject: message, message, fix, file });
    }
  }
  blockedRequestNotes(refused, served).forEach((what) => note(what));
  return found;
}
