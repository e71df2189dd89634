import { z } from "zod";
import { notebookCells } from "../../base/notebook.ts";
import type { Check } from "../check.ts";
import { outputFile, readRendered } from "../output_file.ts";
import { unmetPatterns } from "../patterns.ts";
import { type Condition, conditionsIn, lintEmpty, regex } from "../values.ts";

const cells = z.strictObject({
  cellType: z.enum(["code", "markdown", "raw"]),
  matches: z.array(regex).optional(),
  noMatches: z.array(regex).optional(),
});

type Cells = z.infer<typeof cells>;

function conditions({ matches, noMatches }: Cells): Condition[] {
  return [
    ...conditionsIn(matches, true, ["matches"]),
    ...conditionsIn(noMatches, false, ["noMatches"]),
  ];
}

export const ensureIpynbCellMatches: Check<Cells> = {
  name: "ensureIpynbCellMatches",
  summary: "The sources of all cells of `cellType` (`code`, `markdown` or `raw`), joined, match " +
    "every regex in `matches` and none in `noMatches`.",
  example: `cellType: code
matches: ['import pandas']
noMatches: ['SOLUTION']`,
  schema: cells,
  reads: "output",
  extensions: ["ipynb"],
  lint: (value) => lintEmpty(conditions(value)),
  run(value, output) {
    const file = readRendered(outputFile(output));
    const text = notebookCells(file.text, file.name).filter(({ type }) => type === value.cellType)
      .map(({ source }) => source).join("\n");
    return unmetPatterns(conditions(value), {
      name: `the ${value.cellType} cells of ${file.name}`,
      text,
    }, "");
  },
};
