// Answers one call of `outputForInput`.
import { dirname, isAbsolute, join, parse, relative, resolve } from "node:path";
import { currentVariables } from "../../base/host.ts";
import { messageOf } from "../../base/errors.ts";
import { kindOf, toPosix } from "../../base/paths.ts";
import { outputName } from "../../project/formats.ts";
import { expectedOutput } from "../../project/outputs.ts";
import { profilesIn } from "./render_call.ts";

const { input, to, projectOutDir, projectRoot } = JSON.parse(Deno.args[0]);

function outputPath(): string {
  const name = outputName(toPosix(input), to, {});
  if (projectOutDir !== undefined) {
    const folder = projectRoot ? relative(projectRoot, dirname(input)) : dirname(input);
    return join(projectRoot ?? "", projectOutDir, folder, name);
  }
  if (!kindOf(input)) return join(dirname(input), name);
  const path = expectedOutput(resolve(input), to, profilesIn([], currentVariables()));
  return isAbsolute(input) ? path : relative(".", path);
}

try {
  const path = outputPath();
  const supportPath = join(dirname(path), `${parse(input).name}_files`);
  console.log(JSON.stringify({ outputPath: path, supportPath }));
} catch (error) {
  console.error(messageOf(error));
  Deno.exit(1);
}
