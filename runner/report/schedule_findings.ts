import { posix } from "node:path";
import { count } from "../base/phrases.ts";
import type { Finding } from "../model/finding.ts";
import { findingLines } from "./finding_lines.ts";
import type { Style } from "./style.ts";

const MOST_SHOWN = 50;

/** A schedule's findings, each with its own fix, and their tally. They are not grouped by page. */
export function scheduleFindingLines(findings: Finding[], project: string, style: Style): string[] {
  if (findings.length === 0) return [];
  const { error = [], warning = [] } = Object.groupBy(findings, ({ severity }) => severity);
  const shown = [...error, ...warning].slice(0, MOST_SHOWN).map((finding) => ({
    ...finding,
    page: undefined,
    file: finding.file && posix.join(project, finding.file),
  }));
  const rest = findings.length > MOST_SHOWN ? "; --reporter=json lists them all" : "";
  const tally = `${count(error.length, "error")}, ${count(warning.length, "warning")}${rest}`;
  return ["", ...findingLines(shown, style), "", (error.length ? style.red : style.yellow)(tally)];
}
