// The parts of a cache key. They hold contents and versions only, so that a new clone, a new install
// and another machine find the same entries.
import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Host } from "../../base/host.ts";
import { kindOf, toPosix } from "../../base/paths.ts";
import { rememberedFor } from "../../base/remembered.ts";
import type { FolderIndex } from "../inputs/folder_index.ts";
import { fileStampAt } from "../sandbox/stamps.ts";
import { digest, getJson, putJson, type Store } from "./store.ts";

const MB = 1024 * 1024;
const LARGE_BYTES = 16 * MB;
const DECIDES_OUTPUT =
  /^(?:QUARTO_(?!SMOKE|TEST|PATH$)|PANDOC|LUA_|TZ$|LANG$|LC_|SOURCE_DATE_EPOCH$)/;
/** These say where Quarto and its tools are installed. */
const NAMES_A_TOOL =
  /^QUARTO_(?:DENO|DENO_DOM|PANDOC|ESBUILD|TYPST|DART_SASS|(?:SHARE|BIN)_PATH|ROOT|CONDA_PREFIX|R|PYTHON|JULIA)$/;

function digestInPieces(path: string): string {
  using file = Deno.openSync(path);
  const hash = createHash("sha256");
  const buffer = new Uint8Array(MB);
  for (let size = file.readSync(buffer); size; size = file.readSync(buffer)) {
    hash.update(buffer.subarray(0, size));
  }
  return hash.digest("hex");
}

/**
 * The digest of a file's content, or "absent". A small file is read from `copy`. A large one is read
 * only once for as long as it stays unchanged.
 */
export function fileDigest(path: string, store: Store | undefined, copy = path): string {
  if (kindOf(copy) !== "file") return "absent";
  if (statSync(copy).size <= LARGE_BYTES) return digest(readFileSync(copy));
  const name = `large-${digest(path + fileStampAt(path))}`;
  const known = store && getJson<string>(store, name);
  const content = known ?? digestInPieces(path);
  if (store && !known) putJson(store, name, content);
  return content;
}

const knownListings = new WeakMap<string[], string>();

/** Changes when a file under `top` comes, goes or is renamed. The cache's own files do not count. */
export function listingDigest(top: string, files: string[], cache: string): string {
  if (!knownListings.has(files)) {
    const names = files.filter((file) => !file.startsWith(cache + sep))
      .map((file) => toPosix(file.slice(top.length)));
    knownListings.set(files, digest(JSON.stringify(names)));
  }
  return knownListings.get(files)!;
}

/** Another build of this program may render or check differently. */
export const programDigest = rememberedFor((index: FolderIndex): string => {
  const runner = fileURLToPath(new URL("../..", import.meta.url));
  const manifests = ["package.json", "package-lock.json"].map((name) => join(runner, "..", name));
  const files = [...index.filesUnder(runner), ...manifests.filter(kindOf)];
  const hash = createHash("sha256");
  for (const file of files) hash.update(file.slice(runner.length)).update(Deno.readFileSync(file));
  return hash.digest("hex");
});

/** A tool is too large to read in each run, and its size tells one build from another. */
function toolVersion(path: string): string | number {
  if (kindOf(path) !== "file") return kindOf(path) ?? "absent";
  const { size } = statSync(path);
  // A launcher script may hold the path of its own installation.
  return size > MB
    ? size
    : digest(readFileSync(path, "latin1").replaceAll(dirname(dirname(path)), ""));
}

/** The variables that can change an output, with each tool's version in place of its path. */
export function environmentDigest(env: Host["env"]): string {
  const variables = Object.entries(env).filter(([name]) => DECIDES_OUTPUT.test(name)).sort()
    .map(([name, value]) => [
      name,
      NAMES_A_TOOL.test(name) && isAbsolute(value) ? toolVersion(value) : value,
    ]);
  return digest(JSON.stringify(variables));
}
