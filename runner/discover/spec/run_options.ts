import { z } from "zod";
import { asList, type DataPath, valueAt } from "../../base/plain_data.ts";
import type { YamlSource } from "../../base/yaml_source.ts";
import type { Finding } from "../../model/finding.ts";
import type { DocumentTest } from "../../model/test.ts";
import { flag, oneOrList } from "../../verify/values.ts";
import { EXTENSION_TEST, ignoredOptions, REQUIRES_JS } from "./other_tools.ts";
import { layerWith, specFinding, TESTS } from "./place.ts";
import { requirementsIn, REQUIRES } from "./requirements.ts";
import { parseValue } from "./schema_problems.ts";

const systems = oneOrList(z.enum(["linux", "darwin", "windows"]));
const flagOrReason = z.union([flag, z.string()], { error: "Expected a reason, true or false" });

/** `_quarto.tests.run`. The descriptions go to the JSON Schema and the reference page. */
export const RUN = z.strictObject({
  skip: flagOrReason.describe("`true` or a reason: the document's tests are skipped."),
  ci: flag.describe("`false` skips the tests on a CI machine."),
  os: systems.describe(
    "Runs the tests only on `linux`, `darwin` or `windows`. Takes one or a list.",
  ),
  not_os: systems.describe("Skips the tests on these systems. Takes one or a list."),
  requires: REQUIRES.describe(
    "Skips the tests where a tool is missing: `quarto`, `r`, `python`, `jupyter`, `julia`, `latex` " +
      "or `browser`. Name packages as `r: [NAME]` or `python: [NAME]`, and a kernel as " +
      "`kernel: NAME`. Takes one or a list. You can also put it under one format.",
  ),
  quarto: z.string().describe(
    'Skips the tests if Quarto\'s version is outside this range, such as `">=1.6"`. ' +
      "You can also put it under one format.",
  ),
  params: z.record(z.string(), z.unknown()).describe(
    "The document's parameters, for knitr or Jupyter. You can also put them under one format.",
  ),
  frozen: flag.describe("`true` renders from the results in `_freeze`, and runs no code."),
  profile: oneOrList(z.string().min(1)).describe(
    "The Quarto profiles to render with. Takes one or a list.",
  ),
  render: flag.describe("`false` checks the output that is already there, and renders nothing."),
  timeout: z.number().positive().describe("The seconds that each test may take."),
  "expect-failure": flagOrReason.describe(
    "`true` or a reason: the tests are known to fail. One that passes is reported as failed.",
  ),
  requires_js: REQUIRES_JS,
  "extension-test": EXTENSION_TEST,
}).partial();

/** The keys that can also be put under a format, for that test alone. */
export const PER_FORMAT = RUN.pick({ requires: true, quarto: true, params: true }).extend({
  "dom-parity": flag.optional().describe("From Quarto 2, for its preview. It is ignored."),
});

type RunSpec = z.infer<typeof RUN>;

export interface Platform {
  os: string;
  ci: boolean;
}

export type TestRunOptions = Pick<
  DocumentTest,
  | "skip"
  | "renderProject"
  | "render"
  | "requires"
  | "params"
  | "frozen"
  | "quartoRanges"
  | "profiles"
  | "timeoutSeconds"
  | "expectFailure"
  | "notes"
>;

function reasonOf(run: RunSpec, key: "skip" | "expect-failure"): string | undefined {
  return run[key] === true ? `its front matter says \`${key}: true\`` : run[key] || undefined;
}

function machineReason(run: RunSpec, { os, ci }: Platform): string | undefined {
  if (run.requires_js) return "it says `requires_js`, which only Quarto 2's preview has";
  if (ci && run.ci === false) return "it does not run in CI";
  if (asList<string>(run.not_os).includes(os)) return `it does not run on ${os}`;
  if (run.os && !asList<string>(run.os).includes(os)) {
    return `it runs only on ${asList(run.os).join(" and ")}`;
  }
  return undefined;
}

/** How all of a document's tests run. Of its `layers`, the last to give a key wins. */
export function readRunOptions(
  layers: YamlSource[],
  machine: Platform,
): { options: TestRunOptions; findings: Finding[] } {
  const findings: Finding[] = [];
  const read = <Value>(schema: z.ZodType<Value>, path: DataPath): Value[] =>
    layers.flatMap((source) => {
      const value = valueAt(source.data, ...path);
      if (value === undefined || value === null) return [];
      const parsed = parseValue(schema, value);
      if (parsed.ok) return [parsed.value];
      findings.push(...parsed.problems.map((problem) => specFinding(source, path, problem)));
      return [];
    });
  const run: RunSpec = Object.assign({}, ...read(RUN, [...TESTS, "run"]));
  const { notes, problems } = ignoredOptions(run["extension-test"]);
  const source = layerWith(layers, [...TESTS, "run", "extension-test"]);
  findings.push(...problems.map((problem) => specFinding(source, [...TESTS, "run"], problem)));
  const options: TestRunOptions = {
    ...notes.length > 0 && { notes },
    skip: reasonOf(run, "skip") ?? machineReason(run, machine),
    renderProject: read(flag, ["_quarto", "render-project"]).at(-1) ?? false,
    render: run.render ?? true,
    requires: requirementsIn(run.requires),
    ...run.quarto !== undefined && { quartoRanges: [run.quarto] },
    ...run.params && { params: run.params },
    ...run.frozen && { frozen: true },
    profiles: asList(run.profile).flatMap((names) => names.split(/[\s,]+/)).filter(Boolean),
    timeoutSeconds: run.timeout ?? run["extension-test"]?.timeout,
    expectFailure: reasonOf(run, "expect-failure"),
  };
  return { options, findings };
}
