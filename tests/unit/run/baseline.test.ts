import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { openBaseline } from "../../../runner/run/baseline/baseline.ts";
import { baselineText, readBaseline } from "../../../runner/run/baseline/file.ts";
import { DEFAULT_SETTINGS } from "../../../runner/run/settings.ts";
import { assertIdentified, EARLY_ENTRIES } from "../../early_baseline.ts";
import { examples } from "../../manual.ts";
import { report, STORED } from "../../results.ts";
import { scratch } from "../../scratch.ts";
import { check, copyOf } from "../site/sites.ts";

const found = (message, more = {}) => ({
  rule: "link",
  severity: "warning",
  page: "a.qmd",
  message,
  ...more,
});
const [ONE, TWO] = [found('"one.html" is dead'), found('"two.html" is dead')];

/** One run, in which each test finds what its row says. A row with no findings did not run. */
function run(tree, rows, { isUpdate = false, isTimeline = false, ...settings } = {}) {
  const tests = rows.map(({ profiles = [], at }, index) => (
    { kind: "site", name: `site ${index}`, file: ".", path: tree.dir, profiles, at }
  ));
  const request = { path: tree.path("known.json"), name: "known.json", isUpdate, isTimeline };
  const baseline = openBaseline(request, tests, { ...DEFAULT_SETTINGS, ...settings });
  const fresh = rows.flatMap(({ findings, ...verdict }, index) => {
    const known = findings && baseline.knownAmong(findings, tests[index], verdict);
    return findings?.filter((each) => !known.includes(each)) ?? [];
  });
  const gone = baseline.withGone(report(tests)).tests.flatMap((test) => test.gone ?? []);
  if (isUpdate) baseline.save();
  return { fresh, gone: gone.map(({ message }) => message) };
}

const record = (tree, rows, options = {}) => run(tree, rows, { ...options, isUpdate: true });
const NOTHING = { fresh: [], gone: [] };

Deno.test("only new findings are left, and those that are gone are named", () => {
  using tree = scratch();
  record(tree, [{ findings: [ONE] }]);
  assert.deepEqual(run(tree, [{ findings: [{ ...ONE, line: 90, fix: "Other" }] }]), NOTHING);
  assert.deepEqual(run(tree, [{ findings: [TWO] }]), { fresh: [TWO], gone: [ONE.message] });
  for (const other of [{ ...ONE, page: "b.qmd" }, { ...ONE, rule: "image" }, { ...ONE }]) {
    assert.deepEqual(run(tree, [{ findings: [ONE, other] }]).fresh, [other]);
  }
});

/** Whether a baseline with one entry, as early releases wrote it, knows a finding. */
function knowsEarly(entry, finding) {
  const tests = [{
    test: ". (site)",
    flags: "",
    findings: [{ rule: "link", page: "a.qmd", ...entry }],
  }];
  using tree = scratch({ "known.json": baselineText(tests) });
  return run(tree, [{ findings: [finding] }]).fresh.length === 0;
}

Deno.test("a finding stays known when only its lines, counts or folders change", () => {
  for (
    const [before, after, isSame] of [
      ["It is hidden (_quarto.yml:3)", "It is hidden (_quarto.yml:14)", true],
      ["Bad YAML at line 3, column 2", "Bad YAML at line 9, column 1", true],
      [
        "It is out, but as of 2026-09-01 08:00 it is due",
        "It is out, but as of 2026-10-02 it is due",
        true,
      ],
      ["The bar on 1 page is broken", "The bar on 13 pages is broken", true],
      ["Cannot fetch HOME/img/a.png", "Cannot fetch img\\a.png", true],
      ["In /tmp/quarto-session1a/b.md", "In C:\\Temp\\quarto-session77\\c.md", true],
      ['"cafe\u0301.html" is dead', '"caf\u00e9.html" is dead', true],
      ["citation smith not found", "citation jones not found", false],
      ['"week 1.html" is dead', '"week 2.html" is dead', false],
    ]
  ) {
    using tree = scratch();
    record(tree, [{ findings: [found(before.replace("HOME", tree.dir))] }]);
    assert.equal(run(tree, [{ findings: [found(after)] }]).fresh.length, isSame ? 0 : 1, after);
  }
});

Deno.test("a finding is known by its rule, id, page and subject, whatever its message", () => {
  using tree = scratch();
  const dead = found("It is dead", { id: "dead", subject: join(tree.dir, "week 1 notes.pdf") });
  record(tree, [{ findings: [dead] }]);
  const reworded = { ...dead, subject: "week 1 notes.pdf", message: "Other words" };
  assert.deepEqual(run(tree, [{ findings: [reworded] }]), NOTHING);
  const changes = { rule: "image", id: "moved", page: "b.qmd", subject: "week 2 notes.pdf" };
  for (const [field, value] of Object.entries(changes)) {
    const other = { ...dead, [field]: value };
    assert.deepEqual(run(tree, [{ findings: [other] }]), { fresh: [other], gone: [dead.message] });
  }
});

Deno.test("an early entry knows its own finding in any wording, and no other", () => {
  for (
    const [message, id, subject, isSame] of [
      ['The link to "x.html" is dead', "link", "x.html", true],
      ['The link to "my x.html" is dead', "link", "x.html", false],
      ['The link to "x.html" is dead', "link", "img/x.html", false],
      ['The link "b.qmd#x" is dead: b.qmd has no anchor "x"', "link", "#x", false],
      [
        'Hidden text ("…herons wait here…") is published',
        "text",
        "Two herons wait here all…",
        true,
      ],
      ['Hidden text ("…herons wait here…") is published', "text", "…herons fish there…", false],
      ["Its page is blank", "blank", "a.qmd", true],
      ["Its page is blank", "redirect", "a.qmd", false],
      ["The sidebar links to it", "navbar", "a.qmd", false],
      ["Unable to resolve @fig-1", "link", "@fig-2", false],
      ["The render warned: a div is unclosed", "logged", "a div is unclosed", true],
      ["The render warned: a div is unclosed", "logged", "no title was given", false],
      ["The render warned: a div is unclosed", "logged", "is unclosed", false],
      ["The render warned: a div is unclosed", "unclosed-div", "div", false],
      ["{{< var a >}} has no value", "link", "{{< meta b >}}", false],
      ['The listing "new" of a.qmd lacks "B"', "item", 'a.qmd#new, "B"', true],
      ['The listing "new" of a.qmd lacks "B"', "item", 'a.qmd, "B"', false],
      ['The listing "new" of a.qmd lacks "B"', "too-few", "a.qmd#new", false],
    ]
  ) {
    const finding = found("Other words", { id, subject });
    assert.equal(knowsEarly({ message }, finding), isSame, `${message} for ${id} ${subject}`);
  }
});

Deno.test("a finding that an early entry and a new one both record is known only once", () => {
  const early = [{ test: ". (site)", flags: "", findings: [ONE, TWO] }];
  using tree = scratch({ "known.json": baselineText(early) });
  const one = { ...ONE, id: "dead", subject: "one.html", message: "Other words" };
  record(tree, [{ findings: [one], cases: [{ status: "skipped" }] }]);
  assert.match(tree.read("known.json"), /"id":"dead","subject":"one.html"/);
  assert.equal(run(tree, [{ findings: [one, { ...one }, TWO] }]).fresh.length, 1);
});

for (const name of readdirSync(`${STORED}baselines`).filter((name) => name !== "every-rule.json")) {
  Deno.test(`the early baseline ${name} knows its site's findings, also reworded`, async () => {
    using site = copyOf(name.replace(".json", ""));
    site.write("known.json", Deno.readTextFileSync(`${STORED}baselines/${name}`));
    const { findings } = await check(site.dir);
    const reworded = findings.map((each) => ({ ...each, message: "Other words" }));
    assert.ok(findings.length > 0);
    assert.deepEqual(run(site, [{ findings }], { render: false }), NOTHING);
    assert.deepEqual(run(site, [{ findings: reworded }], { render: false }), NOTHING);
  });
}

Deno.test("a finding whose subject early baselines cannot recognise fails the site tests", () => {
  const early = EARLY_ENTRIES.find(({ rule }) => rule === "link-dead");
  const finding = { ...early, severity: "warning", id: "link-dead", subject: "other.html" };
  assert.throws(() => assertIdentified([finding], "."), /Early baselines would lose/);
});

Deno.test("the file is the same in whatever order and folder the findings come", () => {
  using first = scratch();
  using second = scratch();
  record(first, [{ findings: [ONE, TWO, ONE] }, { profiles: ["a"], findings: [TWO] }]);
  record(second, [{ profiles: ["a"], findings: [TWO] }, { findings: [TWO, ONE, ONE] }]);
  assert.equal(first.read("known.json"), second.read("known.json"));
});

Deno.test("what left something unchecked is never recorded, and costs the file nothing", () => {
  using tree = scratch();
  record(tree, [{ findings: [ONE] }]);
  const before = tree.read("known.json");
  const error = (rule, page) => found("No", { rule, page, severity: "error" });
  for (
    const row of [
      { findings: [error("site-output", "_quarto.yml")] },
      { findings: [error("source-unreadable", "a.qmd")] },
      { findings: [error("ensureHtmlElements")] },
      { findings: [found("No log", { rule: "not-checked" })] },
      { findings: [TWO], fault: "timeout" },
      { findings: [], skip: "needs R" },
      { findings: [], cases: [{ status: "skipped" }] },
      {},
    ]
  ) {
    assert.deepEqual(record(tree, [row]), { fresh: row.findings ?? [], gone: [] });
    assert.equal(tree.read("known.json"), before);
  }
});

Deno.test("each set of profiles has its own findings", () => {
  using tree = scratch();
  record(tree, [{ profiles: ["a"], findings: [ONE] }]);
  record(tree, [{ profiles: ["b"], findings: [TWO] }]);
  assert.deepEqual(run(tree, [{ profiles: ["a"], findings: [ONE, TWO] }]).fresh, [TWO]);
});

Deno.test("a run with other flags knows the findings on record, and an update keeps them", () => {
  using tree = scratch();
  record(tree, [{ findings: [ONE, TWO] }]);
  assert.deepEqual(run(tree, [{ findings: [ONE] }], { render: false }), NOTHING);
  record(tree, [{ findings: [] }], { render: false });
  assert.deepEqual(run(tree, [{ findings: [ONE] }], { render: false }).fresh, [ONE]);
  assert.deepEqual(run(tree, [{ findings: [ONE, TWO] }]), NOTHING);
});

Deno.test("a timeline's moments share their findings, also with a moment that is added", () => {
  using tree = scratch();
  const timeline = { isTimeline: true };
  record(tree, [{ at: "1", findings: [ONE, TWO] }, { at: "2", findings: [ONE] }], timeline);
  const later = [{ at: "2", findings: [ONE] }, { at: "3", findings: [TWO] }];
  assert.deepEqual(run(tree, later, timeline), NOTHING);
  assert.equal(run(tree, [{ at: "2", findings: [ONE, { ...ONE }] }], timeline).fresh.length, 1);
  assert.deepEqual(record(tree, [later[0], { at: "3" }], timeline), NOTHING);
  assert.deepEqual(record(tree, [later[0]], timeline).gone, [TWO.message]);
});

Deno.test("a file that cannot be used is an error, and an update leaves it alone", () => {
  using tree = scratch();
  assert.throws(() => run(tree, []), /"known.json": it does not exist/);
  for (
    const [text, why] of [
      ["", /it is empty/],
      ['{"version": 1, "tests": [', /not valid JSON/],
      ["{\n<<<<<<< HEAD\n", /merge conflict/],
      ['{"version": 2}', /version 2, from a later release/],
      ['{"name": "my-package"}', /some other file/],
      [JSON.stringify(report([])), /some other file/],
      [
        '{"version": 1, "tests": [{"test": "a", "findings": [{}]}]}',
        /findings\[0\]\.rule is wrong/,
      ],
    ]
  ) {
    tree.write("known.json", text);
    assert.throws(() => record(tree, [{ findings: [ONE] }]), why);
    assert.equal(tree.read("known.json"), text);
  }
});

Deno.test("version 1 keeps opening, also as Windows saves it, and the manual shows it", () => {
  const stored = Deno.readTextFileSync(`${STORED}baseline-v1.json`);
  for (const text of [examples("docs/baseline.md", "json")[0], stored]) {
    using tree = scratch({ "known.json": `\ufeff${text.replaceAll("\n", "\r\n")}` });
    assert.equal(baselineText(readBaseline(tree.path("known.json"), "")).trim(), text.trim());
  }
  using tree = scratch({ "known.json": stored });
  const missing = found("It is published, but its html output is not there", {
    rule: "page-missing",
    page: "posts/beans.qmd",
    severity: "error",
  });
  assert.deepEqual(run(tree, [{ findings: [missing] }], { render: false }), NOTHING);
});
