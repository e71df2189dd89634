import type { z } from "zod";
import { didYouMean } from "../../base/did_you_mean.ts";
import { type DataPath, isMapping, valueAt } from "../../base/plain_data.ts";
import type { Problem } from "../../verify/check.ts";
import { shorten } from "../../verify/excerpt.ts";

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  array: "a list",
  tuple: "a list",
  object: "a mapping",
  record: "a mapping",
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
};

export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return "nothing";
  if (Array.isArray(value)) return "a list";
  return isMapping(value) ? "a mapping" : shorten(JSON.stringify(value), 60);
}

/** Rewords zod's issues. For an unknown key it lists the valid ones, which the schema has. */
function wording(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "unrecognized_keys":
      return Object.keys((issue.inst as z.ZodObject).shape).join(", ");
    case "invalid_type":
      return `Expected ${KINDS[issue.expected] ?? issue.expected}`;
    case "invalid_value":
      return `Expected ${issue.values.length > 1 ? "one of " : ""}${issue.values.join(", ")}`;
    default:
      return undefined;
  }
}

function isWrongKind({ path, code }: Issue): boolean {
  return path.length === 0 && (code === "invalid_type" || code === "invalid_value");
}

/** For a value that fits no member of a union: the issues of the closest member. */
function closestForm(forms: Issue[][]): Issue[] | undefined {
  const depth = (issues: Issue[]): number => Math.min(...issues.map(({ path }) => path.length));
  return forms.filter((issues) =>
    !issues.some((issue) =>
      isWrongKind(issue) ||
      issue.code === "invalid_union" && issue.path.length === 0 && !closestForm(issue.errors)
    )
  )
    .sort((a, b) => depth(b) - depth(a) || a.length - b.length)[0];
}

function fixFor(issue: Issue, found: unknown): string | undefined {
  if (issue.code === "custom") return issue.params?.fix;
  if (issue.code === "invalid_value") return didYouMean(String(found), issue.values.map(String));
  if (issue.code !== "invalid_type") return undefined;
  if (issue.expected === "array" && typeof found === "string") {
    return `Put it in a list of its own: [${describeValue(found)}]`;
  }
  if (issue.expected !== "string") return undefined;
  if (found === null) return "Put it in quotes: in YAML, # starts a comment.";
  return found === undefined ? undefined : "Put it in quotes.";
}

function problemsOf(issue: Issue, value: unknown, base: DataPath): Problem[] {
  const path = [...base, ...issue.path as DataPath];
  const found = valueAt(value, ...path);
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => ({
      path: [...path, key],
      id: "unknown-key",
      subject: key,
      message: `Unknown key "${key}"`,
      fix: didYouMean(key, issue.message.split(", ")) ?? `The keys here are ${issue.message}.`,
    }));
  }
  if (found === undefined && typeof path.at(-1) === "string") {
    return [{ path, message: `The key "${path.at(-1)}" is missing` }];
  }
  if (issue.code === "invalid_union" && issue.errors.length > 0) {
    const issues = closestForm(issue.errors) ??
      (issue.message.startsWith("Expected") ? [] : issue.errors[0]);
    if (issues.length > 0) return issues.flatMap((each) => problemsOf(each, value, path));
  }
  const ending = issue.message.startsWith("Expected") ? `, but found ${describeValue(found)}` : "";
  const id = issue.code === "invalid_type" ? `not-${issue.expected}` : undefined;
  return [{ id, path, message: issue.message + ending, fix: fixFor(issue, found) }];
}

/** Parses a value with a schema, or says in plain words what is wrong with it. */
export function parseValue<Value>(
  schema: z.ZodType<Value>,
  value: unknown,
): { ok: true; value: Value } | { ok: false; problems: Problem[] } {
  const result = schema.safeParse(value, { error: wording });
  if (result.success) return { ok: true, value: result.data };
  return {
    ok: false,
    problems: result.error.issues.flatMap((issue) => problemsOf(issue, value, [])),
  };
}
