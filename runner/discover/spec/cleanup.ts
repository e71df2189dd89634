import { dirname, parse, resolve, win32 } from "node:path";
import { z } from "zod";
import { isInside } from "../../base/paths.ts";
import type { Problem } from "../../verify/check.ts";
import { itemsOf, oneOrList } from "../../verify/values.ts";
import { parseValue } from "./schema_problems.ts";

/** The one key under a format that is not a check. */
export const CLEANUP = {
  name: "postRenderCleanup",
  summary:
    "Files and folders to delete after a render with `--in-place`, relative to the document. " +
    "`${input_stem}` means the document's name without its extension. They must be inside the " +
    "project, or inside the document's folder if there is no project.",
  example: '- "${input_stem}.log"',
  schema: oneOrList(z.string().min(1)),
};

/** The paths to remove after rendering `document`. An unsafe one is reported and left out. */
export function readCleanup(
  value: unknown,
  document: string,
  projectDir: string | undefined,
): { paths: string[]; problems: Problem[] } {
  const parsed = parseValue(CLEANUP.schema, value);
  if (!parsed.ok) return { paths: [], problems: parsed.problems };
  const paths: string[] = [];
  const problems: Problem[] = [];
  for (const { item, path } of itemsOf(parsed.value)) {
    const entry = item.replaceAll("\\", "/").split("${input_stem}").join(parse(document).name);
    const target = resolve(dirname(document), entry);
    const reject = (why: string): number =>
      problems.push({ path, message: `Cannot clean up "${item}": ${why}` });
    if (win32.isAbsolute(entry) || !isInside(projectDir ?? dirname(document), target)) {
      reject(
        `it is not a relative path inside the ${projectDir ? "project" : "document's folder"}`,
      );
    } else if (isInside(target, document)) reject("that would remove the document itself");
    else paths.push(entry);
  }
  return { paths, problems };
}
