import assert from "node:assert/strict";
import { assertIdentified } from "../../early_baseline.ts";
import { report, WIRED } from "../../unit/schedule/course.ts";
import { editableSite, page } from "./editing.ts";
import { adviceOf, listed } from "./follow_advice.ts";
import { SCHEDULE_FAULTS } from "./schedule_faults.ts";

/** The JSON report appends the fix to the message. */
const withoutFix = (finding) => ({
  ...finding,
  message: finding.message.replace(`. ${finding.fix}`, ""),
});

for (const row of SCHEDULE_FAULTS) {
  Deno.test(`the fix for ${row.rule} works: ${row.cause}`, async () => {
    using site = editableSite();
    const files = { "_quarto.yml": WIRED, "a.qmd": page("A"), "b.qmd": page("B"), ...row.files };
    for (const [name, content] of Object.entries(files)) site.write(name, content);
    row.make?.(site);
    const { findings } = await report(site.dir, { strict: true });
    assertIdentified(findings.map(withoutFix), site.dir);
    const advice = adviceOf(row, findings);
    assert.ok(advice, `No such fix among\n${listed(findings)}`);
    row.follow(site, ...advice);
    const after = await report(site.dir, { strict: true });
    assert.ok(after.code === 0, `The fix has left\n${listed(after.findings)}`);
  });
}
