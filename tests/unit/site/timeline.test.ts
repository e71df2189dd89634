import assert from "node:assert/strict";
import { siteTests } from "../../../runner/discover/site_tests.ts";
import { scratch } from "../../scratch.ts";

const COURSE = {
  "_quarto.yml": "project: {type: website}\nprofile: {group: [staff, public]}\n",
  "_schedule.yml": `scheduled-docs:
  timezone: "+00:00"
  docs: [{href: a.qmd, date: "2026-09-02"}, {href: b.qmd, date: "2026-09-09"}]
`,
  "a.qmd": "",
  "b.qmd": "",
};

const runs = ({ dir }, selection) =>
  siteTests(".", { profiles: [], timeline: true, ...selection }, dir)
    .map(({ profiles, at }) => `${profiles} ${at}`);

Deno.test("a timeline has every release for every profile", () => {
  using site = scratch(COURSE);
  assert.deepEqual(
    runs(site, { allProfiles: true }),
    ["staff 2026-09-02", "staff 2026-09-09", "public 2026-09-02", "public 2026-09-09"],
  );
});

Deno.test("a timeline reads the profile that was asked for, and not the default one", () => {
  using site = scratch({ ...COURSE, "_quarto-staff.yml": "broken: [" });
  assert.deepEqual(
    runs(site, { profiles: ["public"] }),
    ["public 2026-09-02", "public 2026-09-09"],
  );
});
