// The real programs that some tests need. They are looked for here, and not by the product's own
// search, so that a fault in that search fails tests instead of skipping them.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { denoDir, onPath, QUARTO, ROOT, TOOLS_ARE_HIDDEN } from "./command.ts";

export const CHROMIUM = onPath("chromium", "google-chrome");

/** The supported releases before the environment's own, as "1.4", "1.5" and so on. */
export const OLDER_QUARTOS = readFileSync(join(ROOT, "tests/older_quartos.txt"), "utf8")
  .match(/^\d+\.\d+/gm);

/**
 * The path of an older Quarto, for a test that says `ignore: lacks("quarto-1.4")`.
 * TESTS_OLDER_QUARTOS names a folder with a conda environment for each: `1.4`, `1.5` and so on.
 */
export function olderQuarto(version) {
  const folder = Deno.env.get("TESTS_OLDER_QUARTOS");
  const path = folder && join(folder, version, "bin/quarto");
  return path && existsSync(path) ? path : undefined;
}

const ACTIVATE = `for script in "$CONDA_PREFIX"/etc/conda/activate.d/*.sh; do . "$script"; done
[ -f "$QUARTO_DENO_DOM" ] || export QUARTO_DENO_DOM="$CONDA_PREFIX/lib/deno_dom.so"
env`;

/** An older Quarto as conda activates it: `smoke(args, { env: olderQuartoEnv("1.4") })`. */
export function olderQuartoEnv(version) {
  const QUARTO_PATH = olderQuarto(version);
  const CONDA_PREFIX = join(QUARTO_PATH, "../..");
  const env = { QUARTO_PATH, CONDA_PREFIX, PATH: `${CONDA_PREFIX}/bin:${Deno.env.get("PATH")}` };
  const shell = new Deno.Command("bash", { args: ["-c", ACTIVATE], env, clearEnv: true });
  const set = new TextDecoder().decode(shell.outputSync().stdout)
    .matchAll(/^((?:QUARTO|DENO|TYPST)_\w+)=(.*)$/gm);
  return {
    ...env,
    ...Object.fromEntries([...set].map(([, name, value]) => [name, value])),
    DENO_DIR: denoDir(`deno-of-quarto-${version}`),
  };
}

function succeeds(program, ...args) {
  const quiet = { stdout: "null", stderr: "null" };
  return Boolean(program) && new Deno.Command(program, { args, ...quiet }).outputSync().success;
}

const HAS_RMARKDOWN = 'quit(status = !nzchar(system.file(package = "rmarkdown")))';
const HAS_JUPYTER = "import importlib.util as u; " +
  "assert all(map(u.find_spec, ['ipykernel', 'nbclient', 'yaml']))";
const TEX_FILES = ["scrartcl.cls", "lualatex-math.sty", "lmodern.sty", "framed.sty"];

const PROBES = {
  quarto: () => QUARTO,
  r: () => succeeds(onPath("Rscript"), "--default-packages=base", "-e", HAS_RMARKDOWN),
  jupyter: () => succeeds(onPath("python3", "python"), "-c", HAS_JUPYTER),
  latex: () => onPath("lualatex") && succeeds(onPath("kpsewhich"), ...TEX_FILES),
  pwsh: () => onPath("pwsh"),
  actionlint: () => onPath("actionlint"),
  chromium: () => CHROMIUM,
  pdftotext: () => onPath("pdftotext"),
  ...Object.fromEntries(
    OLDER_QUARTOS.map((version) => [`quarto-${version}`, () => olderQuarto(version)]),
  ),
};

const found = {};

function has(tool) {
  if (!Object.hasOwn(PROBES, tool)) {
    throw new Error(`Unknown tool "${tool}": use one of ${Object.keys(PROBES).join(", ")}`);
  }
  return found[tool] ??= !TOOLS_ARE_HIDDEN && Boolean(PROBES[tool]());
}

/**
 * How a test says what it needs: `ignore: lacks("quarto", "r")`. Once `.ci/run` has installed the
 * tools, it lists in TESTS_MAY_LACK those that it could not. The lack of any other is a failure.
 */
export function lacks(...tools) {
  const missing = tools.filter((tool) => !has(tool));
  const excused = Deno.env.get("TESTS_MAY_LACK")?.split(" ") ?? missing;
  const wanted = missing.filter((tool) => !excused.includes(tool));
  if (wanted.length > 0) {
    throw new Error(`Cannot find ${wanted.join(", ")}, which TESTS_MAY_LACK does not excuse`);
  }
  return missing.length > 0;
}
