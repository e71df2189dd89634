import { readDocumentTests } from "../../../runner/discover/spec.ts";
import { scratch } from "../../scratch.ts";

export function frontMatter(yaml) {
  return `---\n${yaml}\n---\n\nText.\n`;
}

/** The tests of a document with this content, saved among `files`. */
export async function testsOf(content, { name = "a.qmd", files = {}, machine = {} } = {}) {
  using folder = scratch({ ...files, [name]: content });
  return await readDocumentTests(folder.path(name), {
    cwd: folder.dir,
    os: "linux",
    ci: false,
    ...machine,
  });
}

export async function findingsOf(content, options) {
  return (await testsOf(content, options)).flatMap(({ findings }) => findings);
}
