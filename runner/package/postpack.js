// Builds dist/ and packs again, so that the archive of `npm pack` comes built.
//
// `prepare` or `prepack` would be the usual place. But for a package with either, or with `build`
// or an install script, npm prepares a git dependency by starting a second npm in its clone. That
// one inherits --global, and writes to the folder that the first is filling (ENOTEMPTY).
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import process from "node:process";
import { build, DIST, ROOT } from "./build.js";
import { denoBinary } from "./deno_binary.js";

const { npm_command, npm_execpath, INIT_CWD } = process.env;
const removeBuild = () => rmSync(DIST, { recursive: true, force: true });

if (npm_command === "pack") {
  removeBuild();
  const deno = denoBinary();
  if (deno) build(deno);
  else console.error("Deno is not installed, so the package will build itself on its first run");
  // The flags of the first call, such as --pack-destination, come through the environment.
  execFileSync(process.execPath, [npm_execpath, "pack", "--ignore-scripts", ROOT], {
    cwd: INIT_CWD,
    stdio: "pipe",
  });
  removeBuild();
}
