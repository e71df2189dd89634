import { dirname, relative, resolve } from "node:path";
import { isInside, relativePosix } from "../../base/paths.ts";
import type { Output } from "../../model/output.ts";
import { readProjectConfig } from "../../project/config.ts";
import { outputFile } from "../output_file.ts";
import { siteAddress } from "../site/output/urls.ts";
import type { Served } from "./server.ts";

/** What is published with a page: its project's output folder, else its own folder. */
export function servedWith(output: Output): { served: Served; path: string } {
  const { projectDir, profiles, userFile } = output;
  const file = outputFile(output);
  const project = projectDir ? readProjectConfig(projectDir, profiles) : undefined;
  const isInProject = project && isInside(project.outputDir, file);
  const root = isInProject ? project.outputDir : dirname(file);
  const original = userFile && resolve(userFile, relative(file, root));
  const mount = isInProject ? siteAddress(project).mount : "/";
  return { served: { root, original, mount }, path: relativePosix(root, file) };
}
