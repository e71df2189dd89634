// npm runs this before it packs a checkout, or a clone that it made to install from git.
import { rmSync } from "node:fs";
import process from "node:process";
import { build, DIST } from "./build.js";
import { denoBinary } from "./deno_binary.js";

// npm would link the package's place to its temporary clone, and then delete the clone.
const { npm_config_global, npm_config_install_links, _PACOTE_NO_PREPARE_: isClone } = process.env;
if (isClone && npm_config_global === "true" && npm_config_install_links !== "true") {
  console.error(
    "error: npm cannot install from git with --global alone\n  fix: Add --install-links.",
  );
  process.exit(1);
}

rmSync(DIST, { recursive: true, force: true });
const deno = denoBinary();
if (deno) build(deno);
else console.error("Deno is not installed yet, so the package will build itself on its first run");
