import { locateIn } from "../../../project/layers.ts";
import { aliasClashes } from "../facts/alias_clashes.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";
import { mergeOccurrences } from "./occurrences.ts";

export function aliasFaults(inspection: Inspection): Violation[] {
  const clashes = aliasClashes(inspection).map(({ page, written, index, rival, isAddress }) => ({
    rule: "alias-clash",
    id: isAddress ? "is-address" : "is-shared",
    subject: `${written}, ${rival.source}`,
    message: isAddress
      ? `The alias "${written}" is the address of ${rival.source}, so Quarto ignores it`
      : `The alias "${written}" is also an alias of ${rival.source}`,
    fix: "Take it out of `aliases`.",
    page: page.source,
    place: locateIn(page.layers, page.metadata, ["aliases", index]) ?? { file: page.source },
  }));
  return mergeOccurrences(inspection, clashes);
}
