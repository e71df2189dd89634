import { didYouMean } from "../../base/did_you_mean.ts";
import { type DataPath, valueAt } from "../../base/plain_data.ts";
import type { YamlSource } from "../../base/yaml_source.ts";
import type { Expectation } from "../../model/test.ts";
import { type Check, exampleOf, type LintContext, type Problem } from "../../verify/check.ts";
import { checkNamed, CHECKS } from "../../verify/table.ts";
import { CLEANUP } from "./cleanup.ts";
import { incompatibleExtension } from "./formats.ts";
import { PER_FORMAT, RUN } from "./run_options.ts";
import { parseValue } from "./schema_problems.ts";

/** An expectation, and the moment at which it must be true. */
export interface TimedExpectation {
  at?: string;
  expectation: Expectation;
}

export interface FormatContext extends LintContext {
  format: string;
  inProject: boolean;
}

function expectationAt(source: YamlSource, check: string, base: DataPath): Expectation {
  const lines: Record<string, number> = {};
  const visit = (value: unknown, path: DataPath): void => {
    lines[path.join("/")] = source.lineOf([...base, ...path]);
    if (typeof value !== "object" || value === null) return;
    for (const [key, child] of Object.entries(value)) visit(child, [...path, key]);
  };
  const value = valueAt(source.data, ...base);
  visit(value, []);
  return { check, value, file: source.file, lines };
}

function unknownCheck(name: string): Problem {
  const message = `Unknown check "${name}"`;
  if (name === "run" || Object.hasOwn(RUN.shape, name)) {
    return { message, fix: `Move it to \`_quarto.tests.run\`, beside the formats.` };
  }
  if (name === "render-project") return { message, fix: "Move it to `_quarto`, beside `tests`." };
  const known = [...[...CHECKS, CLEANUP].map(({ name }) => name), ...Object.keys(PER_FORMAT.shape)];
  return { message, fix: didYouMean(name, known) ?? "The reference of checks lists them all." };
}

function inapplicableProblem(check: Check, context: FormatContext): Problem | undefined {
  const { format, inProject } = context;
  if (check.reads === "site" && !inProject) {
    return {
      message: `${check.name} checks a website or book, but this document is in no project`,
      fix: "Move the test to a page in a folder with a _quarto.yml.",
    };
  }
  if (!check.extensions) return undefined;
  const extension = context.extension ?? incompatibleExtension(format, check.extensions);
  if (!extension || check.extensions.includes(extension)) return undefined;
  const fitting = CHECKS.filter((other) => other.extensions?.includes(extension)).slice(0, 4);
  const names = fitting.map((other) => other.name).join(", ") || "ensureFileRegexMatches";
  return {
    message:
      `${check.name} cannot apply to the format ${format}, whose output is a .${extension} file`,
    fix: `Move it under another format, or use ${names}.`,
  };
}

/** Reads the check whose key is at `path`. The problems' paths start from that key. */
export async function readExpectation(
  source: YamlSource,
  path: DataPath,
  context: FormatContext,
): Promise<{ timed: TimedExpectation[]; problems: Problem[] }> {
  const name = String(path.at(-1));
  const check = checkNamed(name);
  if (!check) return { timed: [], problems: [unknownCheck(name)] };
  const wrongPlace = inapplicableProblem(check, context);
  if (wrongPlace) return { timed: [], problems: [wrongPlace] };
  const parsed = parseValue(check.schema, valueAt(source.data, ...path));
  if (!parsed.ok) {
    const problems = parsed.problems.map((problem, index) => ({
      ...problem,
      message: `${name}: ${problem.message}`,
      detail: index === 0 && (!problem.fix || /^not-(array|tuple)$/.test(problem.id ?? ""))
        ? `For example:\n${exampleOf(check)}`
        : undefined,
    }));
    return { timed: [], problems };
  }
  const moments = check.moments?.(parsed.value) ?? [{ at: undefined, path: [] }];
  return {
    timed: moments.map(({ at, path: part }) => ({
      at,
      expectation: expectationAt(source, name, [...path, ...part]),
    })),
    problems: await check.lint?.(parsed.value, context) ?? [],
  };
}
