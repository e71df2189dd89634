import { resolve } from "node:path";
import { readSourceDocument } from "../base/front_matter.ts";
import { relativePosix } from "../base/paths.ts";
import { isMapping, valueAt } from "../base/plain_data.ts";
import { findingFrom } from "../model/finding.ts";
import { type DocumentTest, documentTest } from "../model/test.ts";
import { findProjectDir } from "../project/config.ts";
import { ignored } from "../verify/values.ts";
import { formatTests } from "./spec/format_tests.ts";
import { misplacedKeys } from "./spec/misplaced.ts";
import { specFinding, TESTS } from "./spec/place.ts";
import { type FormatSettings, unlistedFormats } from "./spec/project_formats.ts";
import { type Machine, readRunOptions } from "./spec/run_options.ts";
import { specsInSharedMetadata } from "./spec/shared_metadata.ts";
import { withSnapshotFormats } from "./spec/snapshot_files.ts";
import { unreadSpecs } from "./spec/unread.ts";

export interface SpecContext extends Machine, FormatSettings {
  cwd: string;
}

async function testsOf(blank: DocumentTest, context: SpecContext): Promise<DocumentTest[]> {
  const document = readSourceDocument(blank.path, blank.file);
  const { options, findings } = readRunOptions(document, context);
  findings.unshift(
    ...unreadSpecs(blank.path, document, options.render),
    ...misplacedKeys(document),
    ...specsInSharedMetadata(blank, document.data, context.cwd),
  );
  if (options.renderProject && !blank.projectDir) {
    options.renderProject = false;
    const problem = ignored(
      "In no project, `render-project`",
      [],
      "Add a _quarto.yml, or remove the key.",
    );
    findings.push(specFinding(document, ["_quarto", "render-project"], problem));
  }
  const spec = valueAt(document.data, ...TESTS);
  const listed = isMapping(spec) ? Object.keys(spec).filter((key) => key !== "run") : [];
  const tests: DocumentTest[] = [];
  const base = { ...blank, ...options, findings };
  const { formats, notes } = listed.length > 0
    ? { formats: listed, notes: [] }
    : unlistedFormats(base, document, context);
  if (notes.length > 0) base.notes = [...base.notes ?? [], ...notes];
  for (const format of formats) {
    tests.push(...await formatTests(document, { ...base, format }));
  }
  return withSnapshotFormats(tests);
}

/**
 * The tests that a document's front matter asks for. There is always one at least: a document
 * that cannot be read, or whose spec is invalid, gives tests that carry error findings.
 */
export async function readDocumentTests(
  path: string,
  context: SpecContext,
): Promise<DocumentTest[]> {
  const absolute = resolve(context.cwd, path);
  const file = relativePosix(context.cwd, absolute);
  const blank = documentTest(absolute, findProjectDir(absolute), file);
  try {
    return await testsOf(blank, context);
  } catch (error) {
    return [{ ...blank, findings: [{ ...findingFrom(error, "invalid-spec"), file }] }];
  }
}
