// Deno runs no TypeScript from under node_modules, so the package has JavaScript in dist/. Workers
// are found by their paths, so it is transpiled file by file.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIST = join(ROOT, "dist");

const OWN_IMPORT = /((?:\bfrom |\bimport[ (]\s*)"\.\.?\/[^"]*)\.ts"/g;

function filesIn(folder, ending) {
  return fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(ending));
}

/** Writes the JavaScript of all of runner/, and the library's types, to `out`. */
function transpile(deno, out) {
  const sources = fs.mkdtempSync(join(tmpdir(), "quarto-smoke-build-"));
  const run = (...args) =>
    execFileSync(deno, ["transpile", "--quiet", "--no-config", "--outdir", out, ...args], {
      cwd: sources,
      env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
      stdio: ["ignore", "ignore", "pipe"],
    });
  try {
    fs.cpSync(join(ROOT, "runner"), sources, { recursive: true });
    run("--declaration", "mod.ts");
    run(...filesIn(sources, ".ts"));
  } finally {
    fs.rmSync(sources, { recursive: true, force: true });
  }
  for (const name of [...filesIn(out, ".js"), ...filesIn(out, ".d.ts")]) {
    const path = join(out, name);
    // Imported by its path, as from a global install, a file has to name its own types.
    const declared = path.replace(/\.js$/, ".d.ts");
    const hasTypes = declared !== path && fs.existsSync(declared);
    const types = hasTypes ? `// @ts-self-types="./${basename(declared)}"\n` : "";
    fs.writeFileSync(path, types + fs.readFileSync(path, "utf8").replace(OWN_IMPORT, '$1.js"'));
  }
}

/** Makes dist/, whole or not at all. Of two builds at once, the first to finish counts. */
export function build(deno) {
  const draft = fs.mkdtempSync(`${DIST}-`);
  try {
    transpile(deno, draft);
    fs.chmodSync(draft, 0o755);
    fs.renameSync(draft, DIST);
  } catch (error) {
    if (!fs.existsSync(DIST)) throw error;
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}
