import assert from "node:assert/strict";
import { readDocumentTests } from "../../../runner/discover/spec.ts";
import { verify } from "../../../runner/verify/verify.ts";
import { scratch } from "../../scratch.ts";

/** A document whose first check is on line 5. */
export function documentWith(checks, format = "html") {
  return `---\n_quarto:\n  tests:\n    ${format}:\n${checks.replace(/^/gm, "      ")}\n---\n`;
}

export function logged(levelName, msg) {
  return { msg, levelName, level: { INFO: 20, WARN: 30, ERROR: 40 }[levelName] };
}

/** Verifies the files in `folder` against `checks`. The output is the first of `names`. */
export async function verifyIn(
  folder,
  checks,
  names,
  { format = "x-y", update = false, ...rest } = {},
) {
  folder.write("a.qmd", documentWith(checks, format));
  const [test] = await readDocumentTests("a.qmd", { cwd: folder.dir, os: "linux", ci: false });
  assert.deepEqual(test.findings.filter(({ severity }) => severity === "error"), []);
  const written = names.map((name) => folder.path(name));
  const output = {
    renderer: "quarto",
    format,
    source: test.path,
    input: test.path,
    file: written[0],
    userFile: written[0],
    written,
    exitCode: 0,
    log: [],
    profiles: [],
    now: "2026-01-01T00:00:00Z",
    ...rest,
  };
  // Expectations reach the verifier as JSON.
  const expectations = JSON.parse(JSON.stringify(test.expectations));
  return (await verify(expectations, output, { updateSnapshots: update })).findings;
}

/** The findings for `checks` on a render that wrote `files`, the first being its output. */
export async function checked(checks, files, options = {}) {
  using folder = scratch(files);
  return await verifyIn(folder, checks, Object.keys(files), options);
}

/** Asserts that there is exactly one finding, that its fields match, and returns it. */
export function only(findings, expected) {
  assert.equal(findings.length, 1, JSON.stringify(findings, null, 1));
  for (const [field, value] of Object.entries({ severity: "error", ...expected })) {
    if (value instanceof RegExp) assert.match(findings[0][field] ?? "", value);
    else assert.equal(findings[0][field], value, `${field} of ${JSON.stringify(findings[0])}`);
  }
  return findings[0];
}

/** Asserts that `checks` pass on good files, and give the one expected error on damaged ones. */
export async function bites(checks, good, damaged, expected) {
  assert.deepEqual(await checked(checks, good), []);
  only(await checked(checks, damaged), {
    rule: /^\w+/.exec(checks)[0],
    file: "a.qmd",
    ...expected,
  });
}
