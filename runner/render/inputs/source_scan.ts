import { statSync } from "node:fs";
import { extname } from "node:path";
import { notebookMarkdown } from "../../base/notebook.ts";
import { isDocument } from "../../base/paths.ts";
import { readText } from "../../base/text_file.ts";
import { type Names, namesIn } from "./names.ts";
import { enablesExecution, hasCodeCells, hasRemoteImage, whyVolatile } from "./volatility.ts";

/** What one file says about a render that uses it. */
export interface SourceScan {
  names?: Names;
  volatile?: string;
  hasCodeCells?: boolean;
  enablesExecution?: boolean;
  hasRemoteImage?: boolean;
  /** It has the source, expectations included, copied into the output. */
  showsSource?: boolean;
  embedsResources?: boolean;
  hasListing?: boolean;
  unfreezes?: boolean;
  addsEngine?: boolean;
}

const CODE = /^\.(?:lua|s?css|sass|html?|tex|sty|cls|typ|ejs|m?js|ts|r|py|jl|sh|latex|template)$/;
const MOST_CODE_BYTES = 1024 * 1024;

/**
 * A document's text less its `_quarto.tests` block, which no render sees. A block that cannot be
 * cut out with certainty stays in.
 */
export function withoutExpectations(text: string): string {
  const block =
    /^(\s*---\n(?:(?!---|\.\.\.).*\n)*?_quarto:\n(?: .*\n)*?)( +)tests:\n(?:\2 .*\n|\n)*/
      .exec(text);
  if (!block || /(?:^|[\s[{,])&\w/.test(block[0].slice(block[1].length))) return text;
  return block[1] + text.slice(block[0].length);
}

function scanText(path: string, text: string, kind: "markdown" | "yaml" | "code"): SourceScan {
  const scan = { names: namesIn(text, kind), volatile: whyVolatile(path, text) };
  return kind === "code" ? { ...scan, showsSource: /\bio\.(?:open|lines)/.test(text) } : {
    ...scan,
    hasCodeCells: kind === "markdown" && hasCodeCells(text),
    enablesExecution: enablesExecution(text),
    hasRemoteImage: hasRemoteImage(text),
    showsSource: /\b(?:code-tools|keep-source|keep-md|code-links):|meta _quarto/.test(text),
    embedsResources: /\b(?:embed-resources|self-contained):/.test(text),
    unfreezes: /\bfreeze:\s*false/i.test(text),
    addsEngine: /\bengines:/.test(text),
    hasListing: /\blisting:/.test(text),
  };
}

export function scanSource(path: string): SourceScan {
  const ending = extname(path).toLowerCase();
  try {
    if (ending === ".ipynb") {
      return scanText(path, notebookMarkdown(readText(path), path).markdown, "markdown");
    }
    if (isDocument(path)) return scanText(path, withoutExpectations(readText(path)), "markdown");
    if (/\.ya?ml(\.local)?$/.test(path)) return scanText(path, readText(path), "yaml");
    if (!CODE.test(ending) && !path.endsWith(".Rprofile")) return {};
    if (statSync(path).size <= MOST_CODE_BYTES) return scanText(path, readText(path), "code");
    // Large scripts and styles are bundles, which name no neighbours.
    return ending === ".lua" ? { volatile: "uses a Lua file too large to follow" } : {};
  } catch {
    return { volatile: "uses a file that cannot be read" };
  }
}
