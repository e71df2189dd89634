import { delimiter, dirname, join } from "node:path";
import type { Host } from "../base/host.ts";
import { isInside, kindOf } from "../base/paths.ts";
import { foldersUpTo, repositoryOf } from "../base/search_up.ts";

/** The nearest `.venv` between a test and the top of its checkout, or else the caller's folder. */
function findVenv(folder: string, host: Pick<Host, "env" | "cwd">): string | undefined {
  const { QUARTO_TESTS_FORCE_NO_VENV, QUARTO_TESTS_FORCE_NO_PIPENV } = host.env;
  if (QUARTO_TESTS_FORCE_NO_VENV || QUARTO_TESTS_FORCE_NO_PIPENV) return undefined;
  const top = repositoryOf(folder) ??
    (isInside(host.cwd, folder) ? host.cwd : dirname(folder));
  return [...foldersUpTo(folder, top), host.cwd]
    .map((each) => join(each, ".venv")).find((venv) => kindOf(venv) === "folder");
}

/** The environment in which the tests of `folder` run. */
export function testEnvironment(
  folder: string,
  host: Pick<Host, "env" | "cwd" | "os">,
): Record<string, string> {
  // A sandbox links to the real .git and .venv, which a read would otherwise refresh.
  const env: Host["env"] = { ...host.env, GIT_OPTIONAL_LOCKS: "0", PYTHONDONTWRITEBYTECODE: "1" };
  // Under an editor, Quarto keeps kernels alive, also those of documents that a page embeds.
  delete env.RSTUDIO;
  delete env.VSCODE_PID;
  const venv = findVenv(folder, host);
  if (!venv) return env;
  const bin = join(venv, host.os === "windows" ? "Scripts" : "bin");
  return { ...env, VIRTUAL_ENV: venv, PATH: [bin, env.PATH].filter(Boolean).join(delimiter) };
}
