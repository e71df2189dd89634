import { appendFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { messageOf, UserError } from "../base/errors.ts";
import { type Finding, hasErrors } from "../model/finding.ts";
import { ALREADY_REPORTED, type JournalEntry } from "../run/suites/settings.ts";
import { SETTINGS } from "./worker_client.ts";

export type CallSite = Pick<Finding, "file" | "line">;

const LIBRARY = new URL(".", import.meta.url).href;

/** The innermost line of a stack trace that is in the user's code. */
export function placeOf(error: unknown = new Error()): CallSite {
  const frames = error instanceof Error ? error.stack ?? "" : "";
  const [, url, line] = [...frames.matchAll(/^\s+at .*?(file:\/\/\/.*?):(\d+):\d+\)?$/gm)]
    .find(([, url]) => !url.startsWith(LIBRARY)) ?? [];
  return url ? { file: fileURLToPath(url), line: Number(line) } : {};
}

/** Gives each finding that has no file the place of the check in the suite. */
export function placed(findings: Finding[], place: CallSite): Finding[] {
  return findings.map((each) => each.file ?? each.page ? each : { ...each, ...place });
}

function textOf({ file, line, page, message, detail, fix }: Finding): string {
  const place = [file ?? page, line].filter(Boolean).join(":");
  return [`${place}: ${message}`, detail, fix && `fix: ${fix}`].filter(Boolean).join("\n");
}

/** What a check, or a whole test, throws. */
export class CheckFailure extends Error {
  readonly findings: Finding[];

  constructor(findings: Finding[]) {
    super(findings.filter(({ severity }) => severity === "error").map(textOf).join("\n\n"));
    this.findings = findings;
  }
}

/** Turns anything thrown into findings. `rule` and `place` are the defaults. */
export function findingsOf(error: unknown, rule: string, place: CallSite): Finding[] {
  if (error instanceof CheckFailure) return placed(error.findings, place);
  const [message, ...rest] = messageOf(error).trim().split("\n");
  const detail = rest.join("\n").replace(/^\n+/, "") || undefined;
  const finding: Finding = { rule, severity: "error", message, detail };
  if (!(error instanceof UserError)) return [{ ...finding, ...place, ...placeOf(error) }];
  const { file, line, fix, rule: own } = error as UserError & { rule?: string };
  return placed([{ ...finding, rule: own ?? rule, file, line, fix }], place);
}

/** Hands findings to the run, or prints the warnings when there is no run. */
export function record(entry: JournalEntry): void {
  if (SETTINGS.journal) return appendFileSync(SETTINGS.journal, `${JSON.stringify(entry)}\n`);
  for (const finding of entry.findings) {
    if (finding.severity === "warning") console.warn(`warning: ${textOf(finding)}`);
  }
}

/** Ends a test: records its findings, each once, and throws if one is an error. */
export function conclude(name: string, all: Finding[]): void {
  const unique = new Map(all.map((each) => [`${each.rule} ${textOf(each)}`, each]));
  const findings = [...unique.values()];
  const named = findings.map((each) => {
    if (each.page) return each;
    const subject = each.subject ? `${name}, ${each.subject}` : name;
    return { ...each, subject, message: `${name}: ${each.message}` };
  });
  record({ findings: named });
  if (!hasErrors(findings)) return;
  throw Object.assign(
    new CheckFailure(findings),
    SETTINGS.journal ? { name: ALREADY_REPORTED } : {},
  );
}
