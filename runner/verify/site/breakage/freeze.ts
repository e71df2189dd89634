import { hash } from "node:crypto";
import { join, posix } from "node:path";
import { orNothing } from "../../../base/errors.ts";
import { kindOf } from "../../../base/paths.ts";
import { valueAt } from "../../../base/plain_data.ts";
import { readBytes, readText } from "../../../base/text_file.ts";
import { codeOf } from "../../../document/engine.ts";
import { isExecutionOn } from "../../../project/execution.ts";
import { executeOption } from "../../../project/formats.ts";
import type { Page } from "../../../project/page.ts";
import { withoutExtension } from "../../../project/site_paths.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";
import { changedInclude } from "./frozen_includes.ts";

/** Quarto hashes the source with LF for line ends; early versions, as it was. */
function hashesOf(path: string): string[] {
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(readBytes(path));
  const unix = text.replaceAll("\r\n", "\n");
  return [unix, unix.replaceAll("\n", "\r\n"), unix.replace(/^\ufeff/, ""), text]
    .map((each) => hash("md5", each, "hex"));
}

function staleness(
  { site: { config } }: Inspection,
  page: Page,
  frozenIn: string,
): Violation | undefined {
  const frozen: unknown = orNothing(() => JSON.parse(readText(join(config.dir, frozenIn))));
  // Quarto runs the page again when it cannot read the results.
  if (frozen === undefined) return undefined;
  const isCurrent = hashesOf(page.path).includes(String(valueAt(frozen, "hash")));
  if (isCurrent && page.includes.length === 0) return undefined;
  // What is left in `_freeze` of a page that no engine runs any more is never used.
  const isOn = isExecutionOn(page.metadata, page.document.notebook !== undefined);
  if (!isOn || !codeOf(page.full).engine) return undefined;
  const showsCode = executeOption(page, "echo") !== false && /^html/.test(page.outputs[0].format);
  const markdown = String(valueAt(frozen, "result", "markdown"));
  const changed = isCurrent ? changedInclude(page.full, markdown, showsCode) : undefined;
  if (isCurrent && !changed) return undefined;
  const file = changed?.file ?? page.source;
  const name = /[^\w./-]/.test(page.source) ? `"${page.source}"` : page.source;
  return {
    rule: "freeze-stale",
    subject: `${frozenIn}, ${file}`,
    message: `The page is published as it was frozen in ${frozenIn}, but ${file} has changed since`,
    fix: `Run \`quarto render ${name}\`, which runs its code again, and commit _freeze.`,
    page: page.source,
    file,
    line: changed?.line,
  };
}

/** Pages whose frozen results were made from another text than the sources now have. */
export function freezeFaults(inspection: Inspection): Violation[] {
  const { site: { config }, published } = inspection;
  if (!kindOf(join(config.dir, "_freeze"))) return [];
  return published.filter((page) => executeOption(page, "freeze")).flatMap((page) => {
    const results = `_freeze/${withoutExtension(page.source)}/execute-results`;
    // A PDF's results are kept under the name of what Pandoc writes.
    const kinds = page.outputs.map(({ path }) => posix.extname(path).slice(1))
      .flatMap((kind) => kind === "pdf" ? ["tex", "typ"] : [kind]);
    return kinds.map((kind) => `${results}/${kind}.json`)
      .filter((name) => kindOf(join(config.dir, name)))
      .flatMap((name) => staleness(inspection, page, name) ?? []).slice(0, 1);
  });
}
