import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../../base/limits.ts";
import { relativePosix } from "../../base/paths.ts";
import { isMapping } from "../../base/plain_data.ts";
import { type LogRecord, withWholeWords } from "../../model/output.ts";
import { tooMuchOutputError } from "../process/printed.ts";
import type { RenderRequest } from "../renderer.ts";

/** The pseudo-format that indexes cross-references instead of rendering. */
export const CROSSREF_FORMAT = "editor-support-crossref";

/** What cold and warm renders share: the arguments, and where to look afterwards. */
export interface QuartoCall {
  args: string[];
  logFile: string;
  /** The output file, where the command names it. */
  announced?: string;
}

/** Quarto takes its input as a glob. Brackets escape a character on every OS, and a backslash does not. */
function escapeGlob(path: string): string {
  const escaped = path.replace(/[[*?{}()|]/g, "[$&]");
  return escaped.startsWith("-") ? `./${escaped}` : escaped;
}

/** A kernel that is kept alive would carry one test's variables into the next. */
export const NO_DAEMON = "--no-execute-daemon";
/** Unlike `--execute`, this leaves alone a project's pages that say `execute: false`. */
export const RUN_NOTEBOOKS = ["-M", "ipynb:true"];

function codeArguments({ code, format, sandbox }: RenderRequest): string[] {
  // JSON is YAML, and keeps the types that `-P` would guess at.
  const paramsFile = join(sandbox.scratch, "params.yml");
  if (code.params) writeFileSync(paramsFile, JSON.stringify(code.params));
  return [
    NO_DAEMON,
    ...code.execute ? format ? ["--execute"] : RUN_NOTEBOOKS : [],
    ...code.params ? ["--execute-params", paramsFile] : [],
    ...code.frozen ? ["--use-freezer"] : [],
  ];
}

export function logFileIn(scratch: string): string {
  return join(scratch, "log.json");
}

export function quartoCall(request: RenderRequest): QuartoCall {
  const { input, format, sandbox: { cwd, scratch }, trace } = request;
  const logFile = logFileIn(scratch);
  rmSync(logFile, { force: true });
  if (format === CROSSREF_FORMAT) {
    const announced = `${input}.crossref.json`;
    const args = ["editor-support", "crossref", "--input", input, "--output", announced];
    return { args, logFile, announced };
  }
  const args = [
    "render",
    escapeGlob(relativePosix(cwd, input)),
    ...format ? ["--to", format] : [],
    ...codeArguments(request),
    ...trace ? ["--trace"] : [],
  ];
  return { args, logFile };
}

function parseRecord(line: string): LogRecord[] {
  try {
    const record: unknown = JSON.parse(line);
    if (!isMapping(record) || typeof record.msg !== "string") return [];
    // Up to 1.4, Quarto spells that level out.
    const levelName = record.levelName === "WARNING" ? "WARN" : String(record.levelName);
    return [{ msg: record.msg, level: Number(record.level), levelName }];
  } catch {
    // A line that was cut short is kept as text, so that a warning in it is still seen.
    return [{ msg: line, level: 20, levelName: "INFO" }];
  }
}

/** Reads a log in Quarto's `json-stream` format. */
export function readLog(file: string): LogRecord[] {
  if (!existsSync(file)) return [];
  if (statSync(file).size > 4 * LIMITS.logBytes) throw tooMuchOutputError();
  return readFileSync(file, "utf8").split("\n").filter((line) => line.trim()).flatMap(parseRecord);
}

/** Whether Quarto printed the line that ends a successful render. */
export function saysCreated(printed: string): boolean {
  return /^Output created: /m.test(printed);
}

export function logText(log: LogRecord[]): string {
  return withWholeWords(log)
    .map(({ msg, level, levelName }) => level > 20 ? `${levelName}: ${msg}` : msg)
    .map((text) => text.endsWith("\n") ? text : `${text}\n`).join("");
}
