import { DomUtils, parseDocument } from "htmlparser2";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Finding } from "../../model/finding.ts";
import type { CaseResult } from "../../model/report.ts";
import { ALREADY_REPORTED } from "./settings.ts";

/** What Deno's JUnit report says of one suite. */
export interface SuiteReport {
  cases: CaseResult[];
  findings: Finding[];
  /** Cases that had not ended when the suite did. */
  cancelled: string[];
}

interface RegisteredCase extends CaseResult {
  /** Where it was registered, if that is in the suite's own file. */
  line?: number;
  failure?: string;
  isCancelled: boolean;
}

const REPORTED_ELSEWHERE = new RegExp(String.raw`^(?:\d+ test steps? failed|${ALREADY_REPORTED}:)`);

/** The first line of `path` that a stack trace or a compiler's message names. */
export function lineIn(text: string, path: string): number | undefined {
  for (const [, url, line] of text.matchAll(/(file:\/\/\/.*?):(\d+):\d+/g)) {
    try {
      if (fileURLToPath(url) === path) return Number(line);
    } catch {
      // Text that only looks like an address.
    }
  }
  return undefined;
}

function entriesIn(xml: string, path: string, cwd: string): RegisteredCase[] {
  const { children } = parseDocument(xml, { xmlMode: true });
  return DomUtils.getElementsByTagName("testcase", children).map((element): RegisteredCase => {
    const { name, classname = "", time = "0", line } = element.attribs;
    const [failure, error, skipped] = ["failure", "error", "skipped"]
      .map((tag) => DomUtils.getElementsByTagName(tag, element.children).at(0));
    const isOwn = resolve(cwd, classname) === path || lineIn(`${classname}:1:1`, path);
    return {
      name,
      status: failure || error ? "failed" : skipped ? "skipped" : "passed",
      seconds: Number(time),
      line: isOwn ? Number(line) : undefined,
      failure: failure && (DomUtils.textContent(failure) || failure.attribs.message),
      isCancelled: error !== undefined,
    };
  });
}

/** Deno lists steps after all tests, and passes a test whose every step was ignored. */
function withSteps(entries: RegisteredCase[]): RegisteredCase[] {
  const names = new Set(entries.map(({ name }) => name));
  const steps = Map.groupBy(entries, ({ name }) => {
    const parts = name.split(" > ");
    return parts.map((_, end) => parts.slice(0, end).join(" > ")).slice(1)
      .findLast((parent) => names.has(parent));
  });
  const flatten = (entry: RegisteredCase): RegisteredCase[] => {
    const own = steps.get(entry.name) ?? [];
    // Of two tests with one name, the first gets the steps.
    steps.delete(entry.name);
    const below = own.flatMap(flatten);
    const isAllSkipped = entry.status === "passed" && below.length > 0 &&
      below.every(({ status }) => status === "skipped");
    return [isAllSkipped ? { ...entry, status: "skipped" } : entry, ...below];
  };
  return (steps.get(undefined) ?? []).flatMap(flatten);
}

function findingOf({ name, line, failure = "" }: RegisteredCase, path: string): Finding {
  // The finding has the line, so Deno's excerpt of it and the stack would only repeat it.
  const [first, ...rest] = failure.replace(/\n.*\n *\^+(?=\n +at |\s*$)/, "").split("\n")
    .filter((text) => !/^\s+at /.test(text));
  return {
    rule: "case-failed",
    subject: name,
    severity: "error",
    message: `${name}: ${first.replace(/^(?:Assertion)?Error(?: \[\w+\])?: /, "")}`,
    file: path,
    line: lineIn(failure, path) ?? line,
    detail: rest.join("\n").replace(/^\n+/, "").trimEnd() || undefined,
  };
}

export function readSuiteReport(xml: string, path: string, cwd: string): SuiteReport {
  const entries = withSteps(entriesIn(xml, path, cwd));
  return {
    cases: entries.map(({ name, status, seconds }) => ({ name, status, seconds })),
    findings: entries.filter(({ failure }) => failure && !REPORTED_ELSEWHERE.test(failure))
      .map((entry) => findingOf(entry, path)),
    cancelled: entries.filter(({ isCancelled }) => isCancelled).map(({ name }) => name),
  };
}
