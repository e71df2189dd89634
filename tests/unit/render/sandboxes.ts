import { findProjectDir, readProjectConfig } from "../../../runner/project/config.ts";
import { folderIndex } from "../../../runner/render/inputs/folder_index.ts";
import { inputFinder } from "../../../runner/render/inputs/inputs.ts";
import { createSandbox } from "../../../runner/render/sandbox/sandbox.ts";

export const CELL = "```{r}\n1\n```\n";

/** The sandbox of the document `name` in `home`. `at` gives the sandbox's path for one of home's. */
export async function sandboxFor(home, workspace, name, options = {}) {
  const { cwd = ".", env = {}, link = [], format = "html", expectations = [] } = options;
  const [path, index] = [home.path(name), folderIndex()];
  const dir = findProjectDir(path);
  const project = dir && readProjectConfig(dir, []);
  const inputs = inputFinder(index).ofDocument(path, project);
  const sandbox = await createSandbox(
    {
      documents: [{ path, format, expectations }],
      project,
      inputs,
      isWholeProject: false,
      isOnlyRendered: options.isOnlyRendered,
    },
    {
      ...{ workspace: workspace.dir, index, inPlace: false },
      host: { cwd: home.path(cwd), env, os: Deno.build.os },
      link: link.map((each) => home.path(each)),
    },
  );
  return { ...sandbox, at: (path) => sandbox.inside(home.path(path)) };
}
