import { readText } from "../../../base/text_file.ts";
import { isWebPageFormat } from "../../../project/formats.ts";
import type { Page } from "../../../project/page.ts";
import { withoutExtension } from "../../../project/site_paths.ts";
import { type Inspection, llmsFileOf, mustBeGone } from "../inspection.ts";
import type { Leak } from "./leak.ts";

const ENDINGS = (
  ".html .pdf .docx .pptx .odt .epub .md .tex .typ .ipynb .out.ipynb .html.md -speaker.html"
).split(" ");
const STUB = /^\s*(<!DOCTYPE html>\s*<html[^>]*>\s*<\/html>)?\s*$/i;

/** Whether a file is what Quarto leaves of a draft: nothing, or an `html` element with nothing in it. */
export function isEmptyPage(file: string): boolean {
  return Deno.statSync(file).size <= 1024 && STUB.test(readText(file));
}

function hasContent({ output }: Inspection, path: string): boolean {
  const page = output.pages.get(path);
  if (page) return !page.isBlank && !page.isRedirect;
  const real = output.files.get(path);
  return real !== undefined && !isEmptyPage(real);
}

function ownFiles(inspection: Inspection, draft: Page): Leak[] {
  const { site, pageAt } = inspection;
  const [main, ...others] = draft.outputs;
  // A format that was dropped from the front matter leaves its last output behind. A hand-kept file
  // may have such a name too, so it is only reported unless its content shows that Quarto made it.
  const dropped = ENDINGS.map((ending) => withoutExtension(main?.path ?? draft.source) + ending)
    .filter((path) => !site.tree.has(path) && !pageAt(path));
  const leaks: Omit<Leak, "draft">[] = [
    ...draft.outputs.slice(0, 1).map(({ path, format }) => ({
      rule: "draft-page",
      id: "full-page",
      path,
      what: "Its page is published in full",
      needsGuard: !isWebPageFormat(format),
    })),
    ...[...others.map(({ path }) => path), ...dropped].map((path) => ({
      rule: "draft-format",
      path,
      what: "It is published in another format",
      needsGuard: !dropped.includes(path),
    })),
    ...draft.metadata.listing
      ? [{
        rule: "draft-in-feed",
        id: "own-feed",
        path: `${withoutExtension(draft.source)}.xml`,
        what: "The feed of its listing is published",
        needsGuard: true,
        isMinor: true,
      }]
      : [],
    {
      rule: "draft-in-llms",
      id: "llms-text",
      path: llmsFileOf(draft),
      what: "Its text for LLMs is published",
    },
    {
      rule: "draft-source",
      path: draft.source,
      what: "Its source is published",
      needsGuard: true,
      isMinor: site.config.outputDir === site.config.dir,
    },
  ];
  return leaks.filter(({ path }) =>
    (pageAt(path) ?? draft) === draft && hasContent(inspection, path)
  )
    .map((leak) => ({ ...leak, draft, removable: "file" }));
}

/** A draft's page, its other formats and its source. */
export function ownFileLeaks(inspection: Inspection): Leak[] {
  return inspection.drafts.flatMap((draft) => {
    if (mustBeGone(inspection, draft)) return ownFiles(inspection, draft);
    const path = draft.outputs[0]?.path;
    if (draft.draft?.mode !== "gone" || !hasContent(inspection, path)) return [];
    return [{
      draft,
      rule: "draft-page",
      id: "old-quarto",
      path,
      what: "Its page is there for anyone with the address, as Quarto before 1.5 leaves it",
      fix: "Render the site with Quarto 1.5 or later, which blanks drafts.",
      isMinor: true,
    }];
  });
}
