import { relativePosix } from "../../base/paths.ts";
import type { SourceDocument } from "../../document/source.ts";
import type { DocumentTest } from "../../model/test.ts";
import { type ProjectConfig, readProjectConfig } from "../../project/config.ts";
import { formatsIn } from "../../project/formats.ts";
import { isInProject } from "../../project/inputs.ts";
import { pageLayerReader } from "../../project/page_layers.ts";
import { declaredFormats } from "./formats.ts";

export interface FormatSettings {
  /** `--project-formats`. */
  projectFormats?: boolean;
  profiles?: string[];
  /** Reads a project's configuration, for a caller that keeps what it has read. */
  readProject?(dir: string, profiles: string[]): ProjectConfig;
}

/** The formats that a document with no `format` inherits: those of the nearest layer. */
function inherited(test: DocumentTest, document: SourceDocument, how: FormatSettings): string[] {
  const { projectDir, path } = test;
  if (!projectDir) return [];
  try {
    const profiles = test.profiles.length > 0 ? test.profiles : how.profiles ?? [];
    const project = (how.readProject ?? readProjectConfig)(projectDir, profiles);
    const file = relativePosix(projectDir, path);
    const layers = [project, ...pageLayerReader(projectDir)({ ...document, file }).all];
    const formats = layers.map(({ data }) => formatsIn(data)).findLast(({ length }) => length > 0);
    return formats && isInProject(project, file) ? formats : [];
  } catch {
    // The render will report the broken project.
    return [];
  }
}

/** The formats of a document that lists none under `tests`, and what to say of that choice. */
export function unlistedFormats(
  test: DocumentTest,
  document: SourceDocument,
  settings: FormatSettings,
): { formats: string[]; notes: string[] } {
  const formats = declaredFormats(document.data);
  const projects = document.data.format ? [] : inherited(test, document, settings);
  if (projects.every((format) => format === "html")) return { formats, notes: [] };
  if (settings.projectFormats) return { formats: projects, notes: [] };
  const note = `its project says ${projects.join(" and ")}, which --project-formats would test`;
  return { formats, notes: [note] };
}
