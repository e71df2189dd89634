import { join } from "node:path";
import { parseSourceDocument, type SourceDocument } from "../base/front_matter.ts";
import { kindOf } from "../base/paths.ts";
import { readText } from "../base/text_file.ts";
import { folderOf, pathFrom } from "./site_paths.ts";

const INCLUDE = /(?<!\{)\{\{<\s*include\s+(?:"([^"]+)"|'([^']+)'|(\S+?))\s*>\}\}/g;

/** An included file may be code, in which a line of dashes opens no YAML. */
function readInclude(path: string, name: string): SourceDocument {
  const text = readText(path, name);
  try {
    return parseSourceDocument(text, name, { lastKeyWins: true });
  } catch {
    return { ...parseSourceDocument("", ""), file: name, body: text };
  }
}

/** The paths that each include in `text`, a part of `file`, can mean. The likelier comes first. */
export function includesIn(text: string, file: string, page: string): string[][] {
  return [...text.includes("{{<") ? text.matchAll(INCLUDE) : []].map((match) =>
    [page, file].map((from) => pathFrom(folderOf(from), match[1] ?? match[2] ?? match[3]))
  );
}

/** Finds the files that a page includes, at any depth, reading each once. */
export function includeReader(projectDir: string): (page: SourceDocument) => SourceDocument[] {
  const known = new Map<string, SourceDocument>();
  return (page) => {
    const found = new Set([page]);
    for (const { body, file } of found) {
      for (const names of includesIn(body, file, page.file)) {
        const name = names.find((name) =>
          known.has(name) || kindOf(join(projectDir, name)) === "file"
        );
        if (!name) continue;
        if (!known.has(name)) known.set(name, readInclude(join(projectDir, name), name));
        found.add(known.get(name)!);
      }
    }
    return [...found].slice(1);
  };
}
