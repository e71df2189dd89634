import { count } from "../../base/phrases.ts";
import type { Finding } from "../../model/finding.ts";
import type { TestResult } from "../../model/report.ts";
import { evidencePlace, goneText, placeText, problemsOf } from "../finding_text.ts";
import { type Content, type Markup, tag } from "../markup.ts";
import { MANY_FINDINGS, ruleCounts } from "../tallies.ts";
import { pictureBlock } from "./pictures.ts";

const DIFF_LINES: Record<string, string> = { "+": "added", "-": "removed", "@": "hunk" };

/** A finding's detail as preformatted text, in colour if it is a diff. */
function detailBlock(detail: string): Markup {
  const lines = detail.trimEnd().split("\n");
  if (lines.length === 1) return tag("pre", { class: "aside" }, lines);
  const isDiff = /^@@ /m.test(detail) || (/^\+/m.test(detail) && /^-/m.test(detail));
  const spans = lines.map((line) => {
    const kind = /^(?:\+\+\+|---) /.test(line) ? "hunk" : DIFF_LINES[line[0]];
    return tag("span", { class: isDiff && kind }, `${line}\n`);
  });
  return tag("pre", { class: "detail" }, spans);
}

/** Shows the parts of a fix that are between backticks as code. */
function withCode(fix: string): Content {
  return fix.split(/(?<!`)`([^`\n]+)`(?!`)/).map((part, index) =>
    index % 2 ? tag("code", {}, part) : part
  );
}

function findingBlock(finding: Finding, result: TestResult): Markup {
  const { severity, rule, message, detail, pictures } = finding;
  const place = tag("code", {}, placeText(evidencePlace(finding, result)));
  return tag(
    "div",
    { class: severity },
    tag("p", { class: "where" }, tag("b", {}, severity), " ", place, " ", tag("span", {}, rule)),
    tag("p", { class: "message" }, message),
    pictures && pictureBlock(pictures),
    detail && detailBlock(detail),
  );
}

function problemItem(findings: Finding[], result: TestResult): Markup {
  const [{ page, severity }] = findings;
  const asked = findings.find(({ expectation }) => expectation)?.expectation;
  // A fix that several findings share is shown once, after the last of them.
  const lastWithFix = new Map(findings.map((finding) => [finding.fix, finding]));
  const fixAfter = (finding: Finding): Content =>
    lastWithFix.get(finding.fix) === finding && finding.fix &&
    tag("p", { class: "fix" }, tag("b", {}, "Fix"), " ", withCode(finding.fix));
  return tag(
    "li",
    { class: `problem ${severity}` },
    page && tag(
      "p",
      { class: "where" },
      tag("code", { class: "page" }, page),
      asked && ` checked by ${placeText(asked)}`,
    ),
    findings.map((finding) => [findingBlock(finding, result), fixAfter(finding)]),
  );
}

export function findingList(result: TestResult): Content {
  const items = problemsOf(result.findings).map((problem) => problemItem(problem, result));
  return items.length > 0 && tag("ul", { class: "findings" }, items);
}

/** An overview of a long list of findings. */
export function ruleTable({ findings }: TestResult): Content {
  const rows = ruleCounts(findings).map(({ finding: { rule, severity }, total, pages }) =>
    tag(
      "li",
      { class: `where ${severity}` },
      tag("b", {}, count(total, severity)),
      tag("code", {}, rule),
      pages > 0 && `on ${count(pages, "page")}`,
    )
  );
  return findings.length > MANY_FINDINGS && tag("ul", { class: "rules" }, rows);
}

/** What the baseline holds, folded away: the findings that remain, and those that are gone. */
export function baselineLists(result: TestResult): Content {
  const { known, gone } = result;
  const folded = (title: string, content: Content): Markup =>
    tag("details", { class: "log baseline" }, tag("summary", {}, title), content);
  return [
    known &&
    folded(`Known to the baseline (${known.length})`, findingList({ ...result, findings: known })),
    gone && folded("Gone since the baseline", tag("pre", {}, gone.map(goneText).join("\n"))),
  ];
}
