// npm runs this before it packs a checkout, or a clone that it made to install from git.
import { lstatSync, mkdirSync, realpathSync, rmSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { build, DIST, ROOT } from "./build.js";
import { denoBinary } from "./deno_binary.js";

/**
 * For `npm install --global GIT_URL`, npm links the package's place to its temporary clone, unpacks
 * through the link, and deletes the clone. A folder in place of that link keeps the package.
 */
function replaceLinkToClone({ npm_config_global, npm_config_prefix, _PACOTE_NO_PREPARE_ }) {
  if (npm_config_global !== "true" || !_PACOTE_NO_PREPARE_ || !npm_config_prefix) return;
  const lib = process.platform === "win32" ? "" : "lib";
  const place = join(npm_config_prefix, lib, "node_modules", "quarto-smoke");
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (realpathSync(place) !== realpathSync(ROOT)) return;
  unlinkSync(place);
  mkdirSync(place);
}

replaceLinkToClone(process.env);
rmSync(DIST, { recursive: true, force: true });
const deno = denoBinary();
if (deno) build(deno);
else console.error("Deno is not installed yet, so the package will build itself on its first run");
