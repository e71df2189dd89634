import { dirname, join } from "node:path";
import { kindOf, relativePosix } from "../../base/paths.ts";
import type { Mapping } from "../../base/plain_data.ts";
import { SKIPPED } from "../../base/skipped_folders.ts";
import { readText } from "../../base/text_file.ts";
import { entriesUnder, type FolderEntry } from "../../base/walk.ts";
import { elementsOf, textAt } from "../../document/element.ts";
import { parseMarkdown } from "../../document/markdown.ts";
import { parseSourceDocument } from "../../document/source.ts";
import { firstFile } from "../../project/layers.ts";
import type { Extension } from "../../project/repository_extensions.ts";

/** A text in which an extension's author shows how to use it. */
export interface Example {
  data: Mapping;
  body: string;
  /** Where the files that it names are. Absent for a README, whose files are made up. */
  folder?: string;
}

const USUAL_NAME = /(?:^|\/)(?:example|template|demo|input)[^/]*$/;
const NOT_AN_EXAMPLE = /(?:^|\/)(?:readme|change|news|licen|contrib|code_of)[^/]*$/i;
const MOST_READ = 200;
const DEEPEST_EXAMPLE = 6;

function parsed(text: string, folder?: string): Example[] {
  try {
    const { data, body } = parseSourceDocument(text, "example.qmd");
    return [{ data, body, folder }];
  } catch {
    // A first test can be written without it.
    return [];
  }
}

/** The documents that are likeliest to use an extension, best first. */
export function exampleDocuments({ holder, name }: Extension): Example[] {
  const depth = (file: string): number => file.split("/").length;
  const isSkipped = ({ name, path }: FolderEntry): boolean =>
    SKIPPED.examples.test(name) || depth(relativePosix(holder, path)) > DEEPEST_EXAMPLE;
  const files = entriesUnder(holder, isSkipped).filter(({ path }) => kindOf(path) === "file")
    .map(({ path }) => relativePosix(holder, path)).filter((file) =>
      /\.q?md$/.test(file) && !NOT_AN_EXAMPLE.test(file)
    );
  return files.sort().sort((a, b) => depth(a) - depth(b)).slice(0, MOST_READ).flatMap((file) => {
    const path = join(holder, file);
    return parsed(readText(path), dirname(path)).map((example) => {
      const { format, filters, "revealjs-plugins": plugins } = example.data;
      const isUsed = JSON.stringify([format, filters, plugins]).includes(name) ||
        example.body.includes(`{{< ${name}`);
      const score = 2 * Number(isUsed) + 2 * Number(USUAL_NAME.test(file)) + 1 / depth(file);
      return { example, score };
    });
  }).filter(({ score }) => score >= 1).sort((a, b) => b.score - a.score)
    .map(({ example }) => example);
}

/** The Markdown that a README shows in its code blocks, as one document. */
export function readmeExample({ holder }: Extension): Example[] {
  const path = firstFile(holder, "README.md", "README.qmd", "readme.md");
  const readme = parseMarkdown(path ? readText(path) : "");
  const blocks = elementsOf(readme, "code block")
    .filter(({ name = "" }) => /^(?:markdown|q?md|default)?$/.test(name))
    .flatMap(({ content, name = "" }) => {
      // A block's first line starts after the indent of its list, and the others with it.
      const margin = readme.text.slice(
        readme.text.lastIndexOf("\n", content.start - 1) + 1,
        content.start,
      );
      const code = `${margin}${textAt(readme, content)}\n`;
      const block = code.replace(new RegExp(`^${/^ */.exec(code)![0]}`, "gm"), "")
        .replace(/\{\{\{<(.*?)>\}\}\}/g, "{{<$1>}}");
      const isMarkdown = /md|markdown/.test(name) || /^:::|\{[.#{]/m.test(block);
      return parsed(block).map(({ data, body }) => ({ data, body: isMarkdown ? body : "" }));
    });
  const shown = blocks.filter(({ body }) => body.trim()).slice(0, 3);
  if (shown.length === 0) return [];
  const data = Object.assign({}, ...blocks.map((block) => block.data));
  return [{ data, body: shown.map(({ body }) => body.trim()).join("\n\n") }];
}
