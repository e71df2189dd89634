import { locateIn, stringsIn } from "../../../project/layers.ts";
import type { Page } from "../../../project/page.ts";
import type { Inspection } from "../inspection.ts";
import { aliasFile } from "../output/urls.ts";
import type { Violation } from "../rule.ts";
import { faultsOf, type Occurrence } from "./occurrences.ts";

interface Alias {
  page: Page;
  written: string;
  index: number;
  file: string;
}

/** Aliases that another page has too, or that are the address of another page. */
export function aliasFaults(inspection: Inspection): Violation[] {
  const { published, pageAt } = inspection;
  const aliases = published.flatMap((page) =>
    stringsIn(page.metadata.aliases).map((written, index): Alias => (
      { page, written, index, file: aliasFile(page.outputs[0].path, written) }
    ))
  );
  // Pages may share a redirect, each with a fragment of its own.
  const addressOf = ({ file, written }: Alias): string => `${file}#${written.split("#")[1] ?? ""}`;
  const claims = Map.groupBy(aliases, addressOf);
  const clashOf = (alias: Alias): string | undefined => {
    const owner = pageAt(alias.file);
    if (owner?.outputs.some(({ path }) => path === alias.file)) {
      return owner === alias.page
        ? undefined
        : `is the address of ${owner.source}, so Quarto ignores it`;
    }
    const [first] = claims.get(addressOf(alias))!;
    return first.page === alias.page ? undefined : `is also an alias of ${first.page.source}`;
  };
  return faultsOf(
    inspection,
    aliases.flatMap((alias): Occurrence[] => {
      const { page, written, index } = alias;
      const clash = clashOf(alias);
      if (!clash) return [];
      return [{
        rule: "alias-clash",
        message: `The alias "${written}" ${clash}`,
        fix: "Take it out of `aliases`.",
        page: page.source,
        place: locateIn(page.layers, page.metadata, ["aliases", index]) ?? { file: page.source },
      }];
    }),
  );
}
