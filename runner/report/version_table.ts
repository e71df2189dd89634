import type { TestResult } from "../model/report.ts";
import { compareVersions, plainName } from "../model/versions.ts";
import { WORST_FIRST } from "./tallies.ts";

export interface VersionRow {
  name: string;
  /** One for each version. A filter may have left some out. */
  cells: (TestResult | undefined)[];
}

export interface VersionTable {
  versions: string[];
  /** The worst first. */
  rows: VersionRow[];
}

function passesEverywhere({ cells }: VersionRow): boolean {
  return cells.every((cell) => cell?.status === "passed");
}

function rankOf(row: VersionRow): number {
  if (passesEverywhere(row)) return WORST_FIRST.length;
  return Math.min(...row.cells.map((cell) => WORST_FIRST.indexOf(cell?.status ?? "listed")));
}

/** A row for each test and a column for each Quarto, if the run had several. */
export function versionTable(results: readonly TestResult[]): VersionTable | undefined {
  const ran = results.filter(({ quarto, status }) => quarto !== undefined && status !== "listed");
  const versions = [...new Set(ran.map(({ quarto }) => quarto!))].sort(compareVersions);
  const rows = [...Map.groupBy(ran, ({ name, quarto }) => plainName(name, quarto))]
    .map(([name, own]) => ({
      name,
      cells: versions.map((version) => own.find(({ quarto }) => quarto === version)),
    }));
  return versions.length > 1
    ? { versions, rows: rows.sort((a, b) => rankOf(a) - rankOf(b)) }
    : undefined;
}

/** The rows to print on a terminal. A long table leaves out those that pass everywhere. */
export function shortened({ rows }: VersionTable): { shown: VersionRow[]; rest?: string } {
  const shown = rows.length > 20 ? rows.filter((row) => !passesEverywhere(row)) : rows;
  const left = rows.length - shown.length;
  const more = shown.length > 0 ? " more" : "";
  return { shown, rest: left > 0 ? `${left}${more} passed under every version` : undefined };
}
