// Scoop, with which GitHub's Windows runners install Quarto, puts a shim on PATH: a small program
// that only starts the real one.
import { kindOf } from "../../base/paths.ts";
import { readText } from "../../base/text_file.ts";

/** The shim `quarto.exe` reads its target from `quarto.shim`. An `args` line would add arguments. */
const SHIM_FILE = /^path = "?([^"\r\n]+)"?\s*$/;
/** The shim for a `.cmd` file is a comment and one call. */
const SHIM_SCRIPT = /^@rem .*\r?\n@"([^"\r\n]+)" +%\*\s*$/;

/** The program that `program` starts, if it is a shim of Scoop's that adds nothing. */
export function scoopTarget(program: string): string | undefined {
  const isScript = /\.cmd$/i.test(program);
  const file = isScript ? program : `${program.replace(/\.exe$/i, "")}.shim`;
  if (kindOf(file) !== "file") return undefined;
  const target = (isScript ? SHIM_SCRIPT : SHIM_FILE).exec(readText(file))?.[1];
  return target && kindOf(target) === "file" ? target : undefined;
}
