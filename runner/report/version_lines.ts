import type { TestResult } from "../model/report.ts";
import { LABELS } from "./result_lines.ts";
import { printableLine, type Style } from "./style.ts";
import { shortened, versionTable } from "./version_table.ts";

/** The table of tests and versions. Names come last, so that long ones break no column. */
export function versionLines(results: readonly TestResult[], style: Style): string[] {
  const table = versionTable(results);
  if (!table) return [];
  const versions = table.versions.map(printableLine);
  const padded = (text: string, at: number): string =>
    text.padEnd(Math.max(5, versions[at].length));
  const cell = (result: TestResult | undefined, at: number): string => {
    if (!result) return padded("", at);
    const [word, colour] = LABELS[result.status];
    return style[colour](padded(result.status === "failed" ? word : word.toLowerCase(), at));
  };
  const { shown, rest } = shortened(table);
  const inset = " ".repeat(13);
  return [
    style.bold(`${"Quarto".padStart(12)} ${versions.map(padded).join("  ")}`),
    ...shown.map(({ name, cells }) => inset + [...cells.map(cell), printableLine(name)].join("  ")),
    ...rest ? [inset + style.dim(rest)] : [],
    "",
  ];
}
