// Runs in a warm worker, so it imports no package.
import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isInside, kindOf } from "../../base/paths.ts";
import { remembered } from "../../base/remembered.ts";
import { type FolderEntry, readFolder } from "../../base/walk.ts";
import { digest } from "../cache/store.ts";

const STRING = /"[^"\n]*"|'[^'\n]*'/.source;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//.source;
const TOKEN = `${STRING}|${COMMENT}|url\\((?:\\s*(?:${STRING}))?[^)]*\\)`;
/** It matches in a comment too. An extra name costs little, and a missed one means a stale theme. */
const LOADING_RULE = new RegExp(`@(?:import|use|forward)(?=((?:${TOKEN}|[^;])*))`, "g");
const NAMES_NO_FILE = /^(?:sass:|https?:|\/\/|$)/;

/** The names in the `@import`, `@use` and `@forward` rules of some SCSS. */
export function namesLoadedBy(text: string): string[] {
  return [...text.matchAll(LOADING_RULE)]
    .flatMap(([, rule]) => rule.match(new RegExp(TOKEN, "g")) ?? [])
    .filter((token) => /^["']/.test(token))
    .map((quoted) => quoted.slice(1, -1))
    .filter((name) => !NAMES_NO_FILE.test(name));
}

interface SassFile {
  digest: string;
  names: string[];
  /** False for a computed or escaped name, and for the indented syntax, which has no quotes. */
  hasPlainNames: boolean;
}

function readSass(path: string): SassFile {
  const text = readFileSync(path, "utf8");
  const names = namesLoadedBy(text);
  const hasPlainNames = !/\.sass$/i.test(path) && !/load[-_]css/.test(text) &&
    !names.some((name) => /^(?:file|pkg):|[\\%?#]/.test(name));
  return { digest: digest(text), names, hasPlainNames };
}

/** A name as Sass may match it, with a dot after it. */
function plainName(name: string): string {
  return `${name.toLowerCase().replace(/^_/, "")}.`;
}

/** What a folder holds, by the part of each plain name before its first dot. */
type FolderListing = Map<string, FolderEntry[]>;

function listingOf(folder: string): FolderListing {
  return Map.groupBy(readFolder(folder), ({ name }) => plainName(name).split(".")[0]);
}

/** The files that a name could mean. For "a": a.scss, _a.import.scss, a/_index.scss, in any case. */
function filesMeantBy(path: string, list: (folder: string) => FolderListing): string[] {
  const wanted = plainName(basename(path));
  const entries = list(dirname(path)).get(wanted.split(".")[0]) ?? [];
  return entries.filter(({ name }) => plainName(name).startsWith(wanted)).flatMap((entry) => {
    const kind = entry.isFile ? "file" : kindOf(entry.path);
    if (kind === "folder") return filesMeantBy(join(entry.path, "index"), list);
    return kind && /\.(?:scss|sass|css)$/i.test(entry.name) ? [entry.path] : [];
  });
}

/** Quarto's own Sass does not change while a worker lives, so it is looked at once. */
function onceForQuartos<Value>(look: (path: string) => Value): (path: string) => Value {
  const share = Deno.env.get("QUARTO_SHARE_PATH");
  const lookOnce = remembered(look);
  return (path) => share && isInside(share, path) ? lookOnce(path) : look(path);
}

const sassAt = onceForQuartos(readSass);
const listingAt = onceForQuartos(listingOf);

/** A digest of a Sass file and of every file that it could load, or nothing if we cannot tell. */
export function digestOfSass(file: string, loadPaths: string[]): string | undefined {
  const digests = new Map<string, string>();
  // A theme has about a hundred names, and each is tried in the same few folders.
  const list = remembered(listingAt);
  let isKnown = true;

  function visit(path: string): string {
    if (digests.has(path)) return digests.get(path)!;
    const sass = sassAt(path);
    // A file that is loaded in a circle finds this.
    digests.set(path, sass.digest);
    isKnown &&= sass.hasPlainNames;
    const loaded = sass.names.map((name) =>
      [dirname(path), ...loadPaths].map((folder) =>
        filesMeantBy(resolve(folder, name), list).map((found) => [basename(found), visit(found)])
      )
    );
    digests.set(path, digest(JSON.stringify([sass.digest, loaded])));
    return digests.get(path)!;
  }

  try {
    const whole = visit(resolve(file));
    return isKnown ? whole : undefined;
  } catch {
    // Sass will report the file that cannot be read.
    return undefined;
  }
}
