import assert from "node:assert/strict";
import { entryOf, isRecordable, matchEntries } from "../runner/run/baseline/entries.ts";
import { readBaseline } from "../runner/run/baseline/file.ts";
import { STORED } from "./results.ts";

/** What the last release without ids recorded for the sites of our tests. Never write it again. */
export const [{ findings: EARLY_ENTRIES }] = readBaseline(`${STORED}baselines/every-rule.json`, "");

const byMessage = Map.groupBy(EARLY_ENTRIES, ({ message }) => message);

/**
 * Asserts that each finding has an id and a subject, and that an early baseline which has it would
 * still know it if its message were reworded.
 */
export function assertIdentified(findings, dir) {
  for (const finding of findings.filter(isRecordable)) {
    assert.ok(finding.id && finding.subject !== undefined, `No id or subject: ${finding.message}`);
    const entry = entryOf(finding, { kind: "site", path: dir });
    const early = byMessage.get(entry.message)
      ?.find(({ rule, page }) => rule === entry.rule && page === entry.page);
    const isKnown = !early || matchEntries([{ ...entry, message: "Reworded" }], [early]).known.size;
    assert.ok(isKnown, `Early baselines would lose ${JSON.stringify(entry)} if it were reworded`);
  }
}
