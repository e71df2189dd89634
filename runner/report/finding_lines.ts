import { posix } from "node:path";
import { count } from "../base/phrases.ts";
import type { Finding } from "../model/finding.ts";
import { errorsFirst, placeText, problemsOf } from "./finding_text.ts";
import { printable, printableLine, type Style } from "./style.ts";
import { MANY_FINDINGS, ruleCounts } from "./tallies.ts";

const MOST_FOR_ONE_RULE = 5;

type FixPrinter = (finding: Finding) => string[];

function indented(text: string, prefix: string): string[] {
  return printable(text).trimEnd().split("\n").map((line) => prefix + line);
}

function label(finding: Finding, style: Style): string {
  const paint = finding.severity === "error" ? style.red : style.yellow;
  return style.bold(paint(finding.severity)) + style.dim(`[${printableLine(finding.rule)}]`);
}

function place(file: string, line: number | undefined, style: Style): string {
  return style.cyan(printableLine(placeText({ file, line })));
}

function body(finding: Finding, file: string | undefined, style: Style): string[] {
  const where = file === undefined ? "" : ` ${place(file, finding.line, style)}`;
  return [
    label(finding, style) + where,
    ...indented(finding.message, "  "),
    ...finding.detail ? indented(finding.detail, `  ${style.dim("│")} `) : [],
  ];
}

/** Prints each fix in full the first time, and refers back to it after that. */
function fixPrinter(style: Style): FixPrinter {
  const printedFor = new Map<string, string | undefined>();
  return ({ fix, page }) => {
    if (!fix) return [];
    if (printedFor.has(fix)) {
      const first = printedFor.get(fix);
      return [style.dim(`  fix: as above${first ? `, for ${printableLine(first)}` : ""}`)];
    }
    printedFor.set(fix, page);
    const [first, ...rest] = indented(fix, "");
    return [`  ${style.green("fix:")} ${first}`, ...rest.map((line) => `       ${line}`)];
  };
}

/** Shows each cause once: all findings about a leaked draft end in why it is a draft. */
function withCausesOnce(findings: Finding[]): Finding[] {
  const shownCauses = new Set<string>();
  return findings.map((finding) => {
    const { message, cause } = finding;
    const isNew = !cause || (!shownCauses.has(cause) && shownCauses.add(cause));
    return isNew ? finding : { ...finding, message: message.replace(`, but ${cause}`, "") };
  });
}

function pageLines(findings: Finding[], project: string, fix: FixPrinter, style: Style): string[] {
  const inProject = (file: string): string => posix.join(project, file);
  const asked = findings.find((finding) => finding.expectation)?.expectation;
  const lastWithFix = new Map(findings.map((finding, at) => [finding.fix, at]));
  return [
    style.bold(printableLine(inProject(findings[0].page!))) +
    (asked ? `${style.dim(", checked by")} ${place(asked.file, asked.line, style)}` : ""),
    ...withCausesOnce(findings).flatMap((finding, at) => [
      ...body(finding, finding.file && inProject(finding.file), style).map((line) => `  ${line}`),
      ...lastWithFix.get(finding.fix) === at ? fix(finding) : [],
    ]),
  ];
}

/** A few findings of each rule, so that one that is on every page does not bury the others. */
function sampleOf(findings: Finding[]): Finding[] {
  const byRule = Map.groupBy(errorsFirst(findings), ({ rule, severity }) => `${rule} ${severity}`);
  const kept = new Set([...byRule.values()].flatMap((same) => same.slice(0, MOST_FOR_ONE_RULE)));
  return findings.filter((finding) => finding.page === undefined || kept.has(finding));
}

function tallyLines(findings: Finding[], hidden: number, style: Style): string[] {
  return [
    style.bold(`${count(findings.length, "finding")} in all`),
    ...ruleCounts(findings).map(({ finding, total, pages }) =>
      `${String(total).padStart(6)} ${label(finding, style)}` +
      (pages > 0 ? style.dim(` on ${count(pages, "page")}`) : "")
    ),
    ...hidden > 0 ? [style.dim(`${hidden} more are not shown; --verbose lists them all`)] : [],
  ];
}

/**
 * Findings as terminal lines, errors first. Those about one page read as one problem,
 * with its places and its fixes. Of many, only a sample and a tally are shown, unless `isWhole`.
 * `project` is the folder that their paths are relative to.
 */
export function findingLines(
  findings: Finding[],
  style: Style,
  project: string = ".",
  isWhole: boolean = true,
): string[] {
  const isLong = findings.filter(({ page }) => page !== undefined).length > MANY_FINDINGS;
  const shown = isLong && !isWhole ? sampleOf(findings) : findings;
  const fix = fixPrinter(style);
  return [
    ...problemsOf(shown).flatMap((group) =>
      group[0].page === undefined
        ? [...body(group[0], group[0].file, style), ...fix(group[0])]
        : pageLines(group, project, fix, style)
    ),
    ...isLong ? tallyLines(findings, findings.length - shown.length, style) : [],
  ];
}
