import assert from "node:assert/strict";
import { parse } from "yaml";
import { z } from "zod";
import { findingOf } from "../../../runner/model/rule.ts";
import { exampleOf } from "../../../runner/verify/check.ts";
import { RULES, SECTIONS } from "../../../runner/verify/site/rules/table.ts";
import { CHECKS } from "../../../runner/verify/table.ts";
import { GENERATED } from "../../reference.ts";
import { documentWith } from "../verify/checked.ts";
import { findingsOf, frontMatter } from "./read.ts";

const inProject = { files: { "_quarto.yml": "project: {type: website}" } };
const docs = (name) => Deno.readTextFileSync(new URL(`../../../docs/${name}`, import.meta.url));

Deno.test("the reference and the JSON Schema are current (deno run -A tests/reference.ts)", () => {
  for (const [url, text] of GENERATED) assert.equal(Deno.readTextFileSync(url), text);
});

Deno.test("every check's example is a clean spec", async () => {
  for (const check of CHECKS) {
    assert.deepEqual(
      await findingsOf(documentWith(exampleOf(check), "x-y"), inProject),
      [],
      check.name,
    );
  }
});

Deno.test("the JSON Schema takes every example, and refuses unknown keys and wrong shapes", () => {
  const schema = z.fromJSONSchema(JSON.parse(docs("quarto-tests.schema.json")));
  for (const check of CHECKS) schema.parse({ run: { skip: "why" }, html: parse(exampleOf(check)) });
  const wrong = [{ html: { ensureHtml: [] } }, { run: { os: "mac" } }, {
    html: { ensureHtmlElements: ["p"] },
  }];
  for (const tests of wrong) assert.equal(schema.safeParse(tests).success, false);
});

Deno.test("every example in the guide is a clean spec", async () => {
  const examples = [...docs("writing-tests.md").matchAll(/^```(yaml|markdown)\n([^]*?)^```/gm)];
  assert.ok(examples.length >= 5);
  for (const [, language, text] of examples) {
    assert.deepEqual(
      await findingsOf(language === "yaml" ? frontMatter(text) : text, inProject),
      [],
    );
  }
});

Deno.test("every section of rules has one table in the manual, and no rule has two rows", () => {
  const markers = ["sites.md", "schedules.md", "hidden-content.md", "breakage.md", "browser.md"]
    .map(docs).join(
      "",
    ).match(
      /(?<=^<!-- rules: )\w+/gm,
    );
  assert.deepEqual(markers.toSorted(), Object.keys(SECTIONS).toSorted());
  assert.deepEqual(Object.values(SECTIONS).flatMap(Object.keys), Object.keys(RULES));
});

Deno.test("a fault takes its severity from its rule's row", () => {
  const severity = (rule, isMinor) => findingOf(RULES, { rule, isMinor, message: "" }).severity;
  assert.equal(severity("page-orphaned"), "warning");
  assert.equal(severity("page-missing"), "error");
  assert.equal(severity("page-missing", true), "warning");
  assert.equal(severity("page-blank", true), "error");
  assert.throws(() => severity("page-unheard-of"), /has no row/);
});
