import { z } from "zod";
import { parseNotebook } from "../../base/notebook.ts";
import type { Check } from "../check.ts";
import { outputFile, readRendered } from "../output_file.ts";
import { unmetPatterns } from "../patterns.ts";
import { lintEmpty, matchConditions, regex } from "../values.ts";

const cells = z.strictObject({
  cellType: z.enum(["code", "markdown", "raw"]),
  matches: z.array(regex).optional(),
  noMatches: z.array(regex).optional(),
});

export const ensureIpynbCellMatches: Check<z.infer<typeof cells>> = {
  name: "ensureIpynbCellMatches",
  summary:
    "Checks the source of all cells of one `cellType` (`code`, `markdown` or `raw`), joined " +
    "into one text. Every regex in `matches` must match, and none in `noMatches`.",
  example: `cellType: code
matches: ['import pandas']
noMatches: ['SOLUTION']`,
  schema: cells,
  reads: "output",
  extensions: ["ipynb"],
  lint: (value) => lintEmpty(matchConditions(value)),
  run(value, output) {
    const file = readRendered(outputFile(output));
    const text = parseNotebook(file.text, file.name).cells.filter(({ type }) =>
      type === value.cellType
    )
      .map(({ source }) => source).join("\n");
    const name = `the ${value.cellType} cells of ${file.name}`;
    return unmetPatterns(matchConditions(value), { name, text }, "");
  },
};
