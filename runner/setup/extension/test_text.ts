import { stringify } from "yaml";
import type { Mapping } from "../../base/plain_data.ts";
import { writerOf } from "../../project/formats.ts";
import type { Contribution } from "./contributions.ts";
import type { Sample } from "./samples.ts";

/** A test's files by relative path. The document comes first. */
export type TestFiles = [path: string, content: Uint8Array | string][];

const KEPT: Record<string, Mapping> = {
  typst: { "keep-typ": true },
  pdf: { "keep-tex": true },
  beamer: { "keep-tex": true },
};

function yaml(value: Mapping): string {
  return stringify(value, { lineWidth: 0, aliasDuplicateObjects: false });
}

/** `comment` stands above the checks. `isProject` adds a `_quarto.yml` where none is needed. */
export function testFiles(
  { extension, uses, project }: Contribution,
  { format, metadata, body, files }: Sample,
  checks: Mapping,
  { comment = "", isProject = false } = {},
): TestFiles {
  const data = {
    title: `A test of ${extension.name}`,
    // A format's own date may be today's.
    ...format.startsWith(`${extension.name}-`) ? { date: "2024-02-29" } : {},
    ...project ? {} : { format },
    ...metadata,
    ...uses,
    ...KEPT[writerOf(format)],
  };
  const asked = Object.keys(checks).length > 0 ? checks : { noErrorsOrWarnings: "default" };
  const spec = comment.replace(/^.+/gm, "# $&") + (comment && "\n") +
    yaml({ _quarto: { tests: { [format]: asked } } });
  const config = project ?? (isProject ? { project: { type: "default" } } : undefined);
  return [
    ["index.qmd", `---\n${yaml(data)}${spec}---\n\n${body}`],
    ...config ? [["_quarto.yml", yaml(config)] satisfies TestFiles[number]] : [],
    ...files,
  ];
}
