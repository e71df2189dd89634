import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Parser } from "htmlparser2";
import { kindOf } from "../../base/paths.ts";
import type { LogRecord } from "../../model/output.ts";
import type { Page } from "../../project/page.ts";
import type { Site } from "../../project/site.ts";
import {
  decodeUrl,
  folderOf,
  isExternal,
  pathFrom,
  withoutExtension,
} from "../../project/site_paths.ts";
import type { Sandbox } from "../../render/sandbox/sandbox.ts";

/** What came of rendering one page. */
export interface PageRender {
  log: LogRecord[];
  /** Its code was run, and not taken from `_freeze`. */
  ranCode: boolean;
  /** It is a draft of which nothing is left, not even the navigation. */
  isBlank: boolean;
  /** The files that its HTML names in any way, there or not. */
  uses: string[];
  /** Those that it names in a way that is sure to have Quarto copy them. */
  copies: string[];
}

/** Stands for the sandbox's folder in a kept log, since the next render has another. */
const SANDBOX = "<quarto-smoke sandbox>";
const COPIED_FROM: Record<string, string> = { a: "href", link: "href", img: "src", script: "src" };
const LOOKS_LIKE_FILE = /^[^\n]{1,500}\.\w+$/;

function referencesOf(html: string, path: string): Pick<PageRender, "uses" | "copies"> {
  const [uses, copies] = [new Set<string>(), new Set<string>()];
  const onopentag = (tag: string, attributes: Record<string, string>): void => {
    for (const [key, value] of Object.entries(attributes)) {
      const isUrl = /^(?:href|src)$/.test(key);
      for (const url of isUrl ? [value] : [value, ...value.split(/[\s,()"']+/)]) {
        const name = decodeUrl(url.replace(/[?#].*/s, ""));
        if (!name || isExternal(url) || !(isUrl || LOOKS_LIKE_FILE.test(name))) continue;
        const file = pathFrom(folderOf(path), name);
        uses.add(file);
        if (COPIED_FROM[tag] === key) copies.add(file);
      }
    }
  };
  new Parser({ onopentag }).end(html);
  return { uses: [...uses], copies: [...copies] };
}

/** Reads what a render has just made of a page. `pageFiles` are all pages' own, which say nothing. */
export function readPageOutput(
  page: Page,
  log: LogRecord[],
  { config }: Site,
  sandbox: Sandbox,
  pageFiles: Set<string>,
): PageRender {
  const texts = page.outputs.map(({ path }) => {
    const file = join(config.outputDir, path);
    return { path, html: path.endsWith(".html") && kindOf(file) ? readFileSync(file, "utf8") : "" };
  });
  const references = texts.map(({ html, path }) => referencesOf(html, path));
  const all = (key: "uses" | "copies"): string[] =>
    references.flatMap((each) => each[key]).filter((file) =>
      !(pageFiles.has(file) && file.endsWith(".html"))
    );
  // Quarto puts the results of all code that it runs there, frozen or not.
  const results = join(
    config.dir,
    ".quarto/_freeze",
    withoutExtension(page.source),
    "execute-results",
  );
  return {
    log: log.map((record) => ({ ...record, msg: record.msg.replaceAll(sandbox.root, SANDBOX) })),
    ranCode: kindOf(results) !== undefined,
    isBlank: texts.every(({ html }) => html !== "" && !html.includes("<body")),
    uses: all("uses"),
    copies: all("copies"),
  };
}

/** A page's log as if it had been rendered in this sandbox. */
export function logIn({ root }: Sandbox, { log }: PageRender): LogRecord[] {
  return log.map((record) => ({ ...record, msg: record.msg.replaceAll(SANDBOX, () => root) }));
}
