import { realpathSync } from "node:fs";
import { relative, resolve } from "node:path";
import { isInside } from "../../base/paths.ts";
import type { Site } from "../../project/site.ts";

/** Why the output folder may hold files that are not output. The guard then changes nothing in it. */
export function whyNotOnlyOutput({ config: { dir, outputDir }, pages }: Site): string | undefined {
  const project = realpathSync(dir);
  const output = realpathSync(outputDir);
  const sources = [project, ...[...pages.values()].map(({ path }) => realpathSync(path))];
  if (sources.some((source) => isInside(output, source))) return "it lies among the sources";
  const asWritten = resolve(project, relative(dir, outputDir));
  return relative(asWritten, output) === "" ? undefined : "a link leads to it";
}
