import { stringsIn } from "../../../project/layers.ts";
import type { Page } from "../../../project/page.ts";
import type { Inspection } from "../inspection.ts";
import { aliasFile } from "../output/urls.ts";

export interface AliasClash {
  page: Page;
  written: string;
  /** Its position in the page's `aliases`. */
  index: number;
  rival: Page;
  /** Whether the rival is published at that address, or only has the same alias. */
  isAddress: boolean;
}

/** Aliases that another page has too, or that are the address of another page. */
export function aliasClashes({ published, pageAt }: Inspection): AliasClash[] {
  const aliases = published.flatMap((page) =>
    stringsIn(page.metadata.aliases).map((written, index) => {
      const file = aliasFile(page.outputs[0].path, written);
      // Pages may share a redirect, each with a fragment of its own.
      return { page, written, index, file, address: `${file}#${written.split("#")[1] ?? ""}` };
    })
  );
  const byAddress = Map.groupBy(aliases, ({ address }) => address);
  return aliases.flatMap(({ file, address, ...alias }) => {
    const isAddress = pageAt(file)?.outputs.some(({ path }) => path === file) ?? false;
    const rival = isAddress ? pageAt(file)! : byAddress.get(address)![0].page;
    return rival === alias.page ? [] : { ...alias, rival, isAddress };
  });
}
