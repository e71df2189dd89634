// Writes the reference of checks and the JSON Schema from the table of checks, and the manual's
// tables of rules from the table of rules:
//   deno run -A tests/reference.ts
import { z } from "zod";
import { CLEANUP } from "../runner/discover/spec/cleanup.ts";
import { PER_FORMAT, RUN } from "../runner/discover/spec/run_options.ts";
import { exampleOf } from "../runner/verify/check.ts";
import { SECTIONS } from "../runner/verify/site/rules/table.ts";
import { CHECKS } from "../runner/verify/table.ts";

const KEYS = [...CHECKS, CLEANUP];

function jsonSchema() {
  const checks = Object.fromEntries(
    KEYS.map(({ name, schema, summary }) => [name, schema.describe(summary)]),
  );
  const format = z.union([
    z.strictObject({ ...checks, ...PER_FORMAT.shape }).partial(),
    z.literal(["default", true, null]),
  ]);
  const tests = z.object({ run: RUN.nullish() }).catchall(format).meta({
    title: "_quarto.tests",
    description: "The value of `_quarto.tests` in a document's front matter. " +
      "Each key but `run` is a format, and holds its checks.",
  });
  return `${JSON.stringify(z.toJSONSchema(tests, { io: "input", target: "draft-7" }), null, 2)}\n`;
}

function subject({ reads, extensions }) {
  if (reads !== "output") return { log: "the log", site: "the whole site" }[reads] ?? "nothing";
  return extensions?.map((extension) => `\`.${extension}\``).join(", ") ?? "any output";
}

function page() {
  const index = KEYS.map((key) =>
    `| [${key.name}](#${key.name.toLowerCase()}) | ${subject(key)} |`
  );
  const run = Object.entries(RUN.shape).map(([key, schema]) =>
    `| \`${key}\` | ${schema.unwrap().description} |`
  );
  const sections = KEYS.map((key) =>
    `### ${key.name}\n\n${key.summary}\n\n\`\`\`yaml\n${exampleOf(key)}\n\`\`\``
  );
  return `<!-- deno-fmt-ignore-file -->
<!-- Generated from runner/verify/table.ts by: deno run -A tests/reference.ts -->

# Reference of checks

This page lists every key that you can write under \`_quarto.tests\`. To get started, read
[Writing tests](writing-tests.md). The same keys are also in a JSON Schema:
[quarto-tests.schema.json](quarto-tests.schema.json).

## Keys of \`run\`

These apply to all of a document's tests.

| key | meaning |
| --- | --- |
${run.join("\n")}

## Keys of a format

Put these under a format, such as \`html\`. A test fails unless all of its checks pass.

- If a check takes two lists, you can leave out the second.
- Regexes use JavaScript's syntax. \`^\` and \`$\` match only at the start and end of the whole text,
  unless the check says otherwise.
- XPaths use XPath 3.1, with the prefixes that the document declares. A result of \`false\` or \`0\`
  counts as no match.

| key | reads |
| --- | --- |
${index.join("\n")}

${sections.join("\n\n")}
`;
}

/** Padded as `deno fmt` pads it. */
function rulesTable(section) {
  const rows = [
    ["rule", "finds", "severity"],
    ...Object.entries(section).map(([name, { summary, severity, warnsIf }]) => [
      `\`${name}\``,
      summary,
      warnsIf ? `${severity}; a warning if ${warnsIf}` : severity,
    ]),
  ];
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  return rows.toSpliced(1, 0, widths.map((width) => "-".repeat(width)))
    .map((row) => `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(" | ")} |\n`).join("");
}

/** A page of the manual, with a fresh table under each `<!-- rules: SECTION -->`. */
function withRules(name) {
  const url = new URL(`../docs/${name}`, import.meta.url);
  const text = Deno.readTextFileSync(url).replace(
    /^(<!-- rules: (\w+) -->)\n(?:\n(?:\|.*\n)+)?/gm,
    (_, marker, section) => `${marker}\n\n${rulesTable(SECTIONS[section])}`,
  );
  return [url, text];
}

/** The generated files, by their place. */
export const GENERATED = [
  [new URL("../docs/checks.md", import.meta.url), page()],
  [new URL("../docs/quarto-tests.schema.json", import.meta.url), jsonSchema()],
  withRules("sites.md"),
  withRules("hidden-content.md"),
  withRules("schedules.md"),
  withRules("breakage.md"),
  withRules("browser.md"),
];

if (import.meta.main) { for (const [url, text] of GENERATED) Deno.writeTextFileSync(url, text); }
