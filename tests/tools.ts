// The real programs that some tests need. They are looked for here, and not by the product's own
// search, so that a fault in that search fails tests instead of skipping them.
import { onPath, QUARTO } from "./command.ts";

export const CHROMIUM = onPath("chromium", "google-chrome");

function succeeds(program, ...args) {
  const quiet = { stdout: "null", stderr: "null" };
  return Boolean(program) && new Deno.Command(program, { args, ...quiet }).outputSync().success;
}

const HAS_RMARKDOWN = 'quit(status = !nzchar(system.file(package = "rmarkdown")))';
const HAS_JUPYTER = "import importlib.util as u; " +
  "assert all(map(u.find_spec, ['ipykernel', 'nbclient', 'yaml']))";

const PROBES = {
  quarto: () => QUARTO,
  r: () => succeeds(onPath("Rscript"), "--default-packages=base", "-e", HAS_RMARKDOWN),
  jupyter: () => succeeds(onPath("python3", "python"), "-c", HAS_JUPYTER),
  latex: () => onPath("lualatex"),
  pwsh: () => onPath("pwsh"),
  actionlint: () => onPath("actionlint"),
  chromium: () => CHROMIUM,
  pdftotext: () => onPath("pdftotext"),
};

const found = {};

function has(tool) {
  if (!Object.hasOwn(PROBES, tool)) {
    throw new Error(`Unknown tool "${tool}": use one of ${Object.keys(PROBES).join(", ")}`);
  }
  return found[tool] ??= Boolean(PROBES[tool]());
}

/**
 * How a test says what it needs: `ignore: lacks("quarto", "r")`. The lack of a tool that
 * TESTS_REQUIRE_TOOLS names, as it does in `.ci/run`, is a failure and no reason to skip.
 */
export function lacks(...tools) {
  const missing = tools.filter((tool) => !has(tool));
  const required = (Deno.env.get("TESTS_REQUIRE_TOOLS") ?? "").split(/[\s,]+/);
  const wanted = missing.filter((tool) => required.includes(tool));
  if (wanted.length > 0) {
    throw new Error(`Cannot find ${wanted.join(", ")}, which TESTS_REQUIRE_TOOLS requires`);
  }
  return missing.length > 0;
}
