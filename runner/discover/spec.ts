import { dirname, resolve } from "node:path";
import { relativePosix } from "../base/paths.ts";
import { readSourceDocument } from "../document/source.ts";
import { findingFrom } from "../model/finding.ts";
import { type DocumentTest, documentTest } from "../model/test.ts";
import { findProjectDir } from "../project/config.ts";
import { ignored } from "../verify/values.ts";
import { type FolderSpecs, folderSpecs } from "./spec/folder_specs.ts";
import { formatTests } from "./spec/format_tests.ts";
import { listedFormats } from "./spec/layers.ts";
import { misplacedKeys } from "./spec/misplaced.ts";
import { layerWith, specFinding } from "./spec/place.ts";
import { type FormatSettings, unlistedFormats } from "./spec/project_formats.ts";
import { type Platform, readRunOptions } from "./spec/run_options.ts";
import { specsInSharedMetadata } from "./spec/shared_metadata.ts";
import { withSnapshotFormats } from "./spec/snapshot_files.ts";
import { unreadSpecs } from "./spec/unread.ts";

export interface SpecContext extends Platform, FormatSettings {
  cwd: string;
  /** Shared by a caller that reads many documents, so that each file is read once. */
  folderSpecs?: FolderSpecs;
  findProject?: typeof findProjectDir;
}

async function testsOf(blank: DocumentTest, context: SpecContext): Promise<DocumentTest[]> {
  const document = readSourceDocument(blank.path, blank.file);
  const layers = [...(context.folderSpecs ?? folderSpecs(context.cwd))(blank), document];
  const { options, findings } = readRunOptions(layers, context);
  findings.unshift(
    ...unreadSpecs(blank.path, document, options.render),
    ...layers.flatMap(misplacedKeys),
    ...specsInSharedMetadata(blank, document.data, context.cwd),
  );
  if (options.renderProject && !blank.projectDir) {
    options.renderProject = false;
    const problem = ignored(
      "In no project, `render-project`",
      [],
      "Add a _quarto.yml, or remove the key.",
    );
    const path = ["_quarto", "render-project"];
    findings.push(specFinding(layerWith(layers, path), path, problem));
  }
  const listed = listedFormats(layers);
  const tests: DocumentTest[] = [];
  const base = { ...blank, ...options, findings };
  // The formats in a folder's spec add to those that the document declares.
  const declares = document.data.format && listedFormats([document]).length === 0;
  const { formats, notes } = listed.length > 0 && !declares
    ? { formats: [], notes: [] }
    : unlistedFormats(base, document, context);
  if (notes.length > 0) base.notes = [...base.notes ?? [], ...notes];
  for (const format of new Set([...listed, ...formats])) {
    tests.push(...await formatTests(document, layers, { ...base, format }));
  }
  return withSnapshotFormats(tests);
}

/**
 * The tests that a document's front matter asks for. There is always at least one: if the document
 * cannot be read, or its spec is invalid, its tests carry error findings.
 */
export async function readDocumentTests(
  path: string,
  context: SpecContext,
): Promise<DocumentTest[]> {
  const absolute = resolve(context.cwd, path);
  const file = relativePosix(context.cwd, absolute);
  const projectDir = (context.findProject ?? findProjectDir)(dirname(absolute));
  const blank = documentTest(absolute, projectDir, file);
  try {
    return await testsOf(blank, context);
  } catch (error) {
    const finding = findingFrom(error, "invalid-spec");
    return [{ ...blank, findings: [{ ...finding, file: finding.file ?? file }] }];
  }
}
