import { statSync } from "node:fs";
import { extname } from "node:path";
import { markdownOf } from "../../base/front_matter.ts";
import { isDocument } from "../../base/paths.ts";
import { isScriptDocument } from "../../base/script.ts";
import { readText } from "../../base/text_file.ts";
import { metadataOf, type Names, namesIn, type TextKind } from "./names.ts";
import { runsProgram } from "./programs.ts";
import {
  enablesExecution,
  hasCodeCells,
  hasRemoteImage,
  whyReadsUnnamed,
  whyVaries,
} from "./volatility.ts";

/** What one file says about a render that uses it. */
export interface SourceScan {
  names?: Names;
  volatile?: string;
  /** It is volatile because it may read files that no source names. */
  readsUnnamed?: boolean;
  /** Its code, if it has any, may build a path that leads out of its folder. */
  leavesFolder?: boolean;
  /** Its code, if it has any, may read other documents. */
  readsDocuments?: boolean;
  hasCodeCells?: boolean;
  /** It asks for an engine, which starts even when there is no cell. */
  namesEngine?: boolean;
  enablesExecution?: boolean;
  hasRemoteImage?: boolean;
  /** It has the source, expectations included, copied into the output. */
  showsSource?: boolean;
  embedsResources?: boolean;
  hasListing?: boolean;
  unfreezes?: boolean;
  addsEngine?: boolean;
  /** It brings a script, a filter or Lua that can write files. */
  runsProgram?: boolean;
}

const CODE = /^\.(?:lua|s?css|sass|html?|tex|sty|cls|typ|ejs|m?js|ts|r|py|jl|sh|latex|template)$/;
const LEAVES_FOLDER =
  /\.\.[\\/"']|["']~?\/\w|\bhere[:(]|projroot|\.parents?\b|dirname|pardir|setwd|chdir|root\.dir|etenv|environ\b|__DIR__/;
const READS_DOCUMENTS =
  /\.(?:qmd|r?md|ipynb)\$?["']|\bknit_(?:child|expand)|\bipynb\.fs\b|\bimport(?:_ipynb|nb)\b|%run\b|\b(?:list\.files|dir_ls|r?glob|(?:list|iter|scan|read|walk)dir|os\.walk)\(/i;
const NAMES_ENGINE = /^\s*(?:engine: *["']?(?!markdown)\w|(?:knitr|jupyter):)/m;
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

function scanText(path: string, text: string, kind: TextKind): SourceScan {
  const unnamed = whyReadsUnnamed(path, text, kind);
  const scan = {
    names: namesIn(text, kind),
    volatile: unnamed ?? (kind === "code" ? undefined : whyVaries(text)),
    readsUnnamed: unnamed !== undefined,
    runsProgram: runsProgram(path, text, kind),
    leavesFolder: LEAVES_FOLDER.test(text),
    readsDocuments: kind !== "yaml" && READS_DOCUMENTS.test(text),
  };
  return kind === "code" ? { ...scan, showsSource: /\bio\.(?:open|lines)/.test(text) } : {
    ...scan,
    hasCodeCells: kind === "markdown" && hasCodeCells(text),
    namesEngine: kind === "markdown" && NAMES_ENGINE.test(metadataOf(text)),
    enablesExecution: enablesExecution(text),
    hasRemoteImage: hasRemoteImage(text),
    showsSource: /\b(?:code-tools|keep-source|keep-md|code-links):|meta _quarto/.test(text),
    embedsResources: /\b(?:embed-resources|self-contained):/.test(text),
    unfreezes: /\bfreeze:\s*false/i.test(text),
    addsEngine: /\bengines:/.test(text),
    hasListing: /\blisting:/.test(text),
  };
}

/** Its code only runs when it is the document that is rendered, which the caller knows. */
function scanScript(path: string, text: string): SourceScan {
  const scan = scanText(path, markdownOf(text, path).markdown, "markdown");
  const loose = scan.names!.loose.union(namesIn(text, "code").loose);
  return { ...scan, names: { ...scan.names!, loose }, hasCodeCells: false };
}

export function scanSource(path: string): SourceScan {
  const ending = extname(path).toLowerCase();
  try {
    if (ending === ".ipynb") {
      return scanText(path, markdownOf(readText(path), path).markdown, "markdown");
    }
    if (isScriptDocument(path)) return scanScript(path, readText(path));
    if (isDocument(path)) return scanText(path, withoutExpectations(readText(path)), "markdown");
    if (/\.ya?ml(\.local)?$/.test(path)) return scanText(path, readText(path), "yaml");
    if (!CODE.test(ending) && !path.endsWith(".Rprofile")) return {};
    if (statSync(path).size <= MOST_CODE_BYTES) return scanText(path, readText(path), "code");
    // Large scripts and styles are bundles, which name no neighbours.
    return ending === ".lua"
      ? { volatile: "uses a Lua file too large to follow", readsUnnamed: true }
      : {};
  } catch {
    return { volatile: "uses a file that cannot be read" };
  }
}
