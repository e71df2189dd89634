import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { checkSite } from "../../../runner/verify/site/check_site.ts";
import { ROOT } from "../../command.ts";
import { assertIdentified } from "../../early_baseline.ts";
import { scratch } from "../../scratch.ts";

export const SITES = join(ROOT, "tests/fixtures/sites");
export const NOW = "2026-12-01T00:00:00Z";

export async function check(dir, options = {}) {
  const verdict = await checkSite({ projectDir: dir, profiles: [], now: NOW, ...options });
  assertIdentified(verdict.findings, dir);
  return verdict;
}

/** Each distinct finding as "rule page", with "?" before a warning. */
export function brief(findings) {
  const texts = findings.map((f) => `${f.severity === "error" ? "" : "?"}${f.rule} ${f.page}`);
  return [...new Set(texts)].sort();
}

/** A copy of a rendered site to damage. An edit that changes nothing fails the test. */
export function copyOf(name) {
  const site = scratch();
  cpSync(join(SITES, name), site.dir, { recursive: true });
  const edit = (file, from, to) => {
    const before = site.read(file);
    const after = before.replace(from, to);
    assert.notEqual(after, before, `${file} has no ${from}`);
    site.write(file, after);
  };
  return {
    ...site,
    edit,
    remove: (file) => Deno.removeSync(site.path(file), { recursive: true }),
    copy: (from, to) => site.write(to, site.read(from)),
    append: (file, text) => site.write(file, site.read(file) + text),
    inMain: (file, html) => edit(file, "</main>", `${html}</main>`),
    findings: async (options = {}) => brief((await check(site.dir, options)).findings),
  };
}

/** One test for each row: a name, what to do to a clean site, and all that must then be found. */
export function damageTests(fixture, rows) {
  for (const [name, damage, expected] of rows) {
    Deno.test(name, async () => {
      using site = copyOf(fixture);
      damage(site);
      assert.deepEqual(await site.findings(), [expected].flat().sort());
    });
  }
}
