import { join } from "node:path";
import { foldersUpTo, repositoryOf } from "../base/search_up.ts";
import { namesIn } from "../base/walk.ts";

/** A file that declares the packages that documents need. */
export interface Environment {
  path: string;
  /** To be run in the file's folder. */
  restore: string;
}

/** For each language, the first file that a folder has counts. */
const DECLARATIONS: Record<string, string>[] = [
  { "renv.lock": 'Rscript -e "renv::restore()"' },
  {
    "uv.lock": "uv sync --frozen",
    "Pipfile": "pipenv install",
    "poetry.lock": "poetry install",
    "pyproject.toml": "uv sync",
    "requirements.txt": "uv venv && uv pip install -r requirements.txt",
    "environment.yml": "conda env create -f environment.yml",
  },
  { "Project.toml": 'julia --project=. -e "using Pkg; Pkg.instantiate()"' },
];

/** The environments declared in `cwd`, in `folders`, and in the folders between. */
export function environmentsIn(folders: string[], cwd: string): Environment[] {
  const checkout = repositoryOf(cwd) ?? cwd;
  const places = [cwd, ...folders].flatMap((folder) => [folder, ...foldersUpTo(folder, checkout)]);
  return [...new Set(places)].sort().flatMap((folder) => {
    const names = namesIn(folder);
    return DECLARATIONS.flatMap((files) => {
      const name = Object.keys(files).find((name) => names.includes(name));
      return name ? { path: join(folder, name), restore: files[name] } : [];
    });
  });
}
