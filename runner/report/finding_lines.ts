import { posix } from "node:path";
import type { Finding } from "../model/finding.ts";
import { placeText, problemsOf } from "./finding_text.ts";
import { printable, printableLine, type Style } from "./style.ts";

const MOST_FOR_ONE_PAGE = 12;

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

function fixLines(findings: Finding[], style: Style): string[] {
  const fixes = new Set(findings.flatMap((finding) => finding.fix ?? []));
  return [...fixes].flatMap((fix) => {
    const [first, ...rest] = indented(fix, "");
    return [`  ${style.green("fix:")} ${first}`, ...rest.map((line) => `       ${line}`)];
  });
}

/** A leaked draft's findings all end in why it is a draft, which is worth reading once. */
function withCausesOnce(findings: Finding[]): Finding[] {
  const said = new Set<string>();
  return findings.map((finding) => {
    const { message, cause } = finding;
    const isNew = !cause || (!said.has(cause) && said.add(cause));
    return isNew ? finding : { ...finding, message: message.replace(`, but ${cause}`, "") };
  });
}

function pageLines(page: string, findings: Finding[], project: string, style: Style): string[] {
  const inProject = (file: string): string => posix.join(project, file);
  const asked = findings.find((finding) => finding.expectation)?.expectation;
  const hidden = findings.length - MOST_FOR_ONE_PAGE;
  return [
    style.bold(printableLine(inProject(page))) +
    (asked ? `${style.dim(", checked by")} ${place(asked.file, asked.line, style)}` : ""),
    ...withCausesOnce(findings.slice(0, MOST_FOR_ONE_PAGE))
      .flatMap((finding) => body(finding, finding.file && inProject(finding.file), style))
      .map((line) => `  ${line}`),
    ...hidden > 0 ? [style.dim(`  and ${hidden} more; --reporter=json lists them all`)] : [],
    ...fixLines(findings, style),
  ];
}

/**
 * Findings as terminal lines, errors first. Those about one page read as one problem, with its
 * places and its fix. `project` is the folder that their paths are relative to.
 */
export function findingLines(findings: Finding[], style: Style, project: string = "."): string[] {
  return problemsOf(findings).flatMap((group) =>
    group[0].page === undefined
      ? [...body(group[0], group[0].file, style), ...fixLines(group, style)]
      : pageLines(group[0].page, group, project, style)
  );
}
