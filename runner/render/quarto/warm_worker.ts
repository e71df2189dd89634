// Runs on Quarto's own Deno: loads Quarto once and renders many documents. Nothing here is a public
// interface of Quarto's, so the first request probes it. It imports no package.
import { pathToFileURL } from "node:url";
import { LIMITS } from "../../base/limits.ts";
import { serve } from "../process/serve.ts";
import type { ThemeCache } from "./themes.ts";

export interface WarmRequest {
  /** Absent in the probe. */
  args?: string[];
  /** Only in the probe. */
  themes?: ThemeCache;
  cwd: string;
  env: Record<string, string>;
  logFile: string;
}

type Quarto = (args: string[]) => Promise<void>;

const LEVELS: Record<string, number> = { DEBUG: 10, INFO: 20, WARN: 30, ERROR: 40, CRITICAL: 50 };
// deno-lint-ignore no-control-regex
const RECORD = /^(?:\x1b\[\d+m)*(DEBUG|INFO|WARN|ERROR|CRITICAL)(?:ING)? ([^]*)$/;

let logFile = "";
let logged = 0;
let isLogHeard = false;

function record(levelName: string, msg: string): void {
  // Quarto's own log file leaves out progress lines too, but for those that name a project's page.
  if (/^\r(?!\[ *\d+\/\d+\] )/.test(msg)) return;
  logged += msg.length;
  if (logged > LIMITS.logBytes) Deno.exit(1);
  const line = JSON.stringify({ msg, level: LEVELS[levelName], levelName });
  Deno.writeTextFileSync(logFile, `${line}\n`, { append: true });
}

/** Imported, Quarto logs `LEVEL message` through the console. */
function captureLog(): void {
  const print = console.log;
  console.log = (...parts: unknown[]): void => {
    const [whole, levelName, msg] = RECORD.exec(String(parts[0])) ?? [];
    if (whole === undefined) return print(...parts);
    isLogHeard = true;
    // deno-lint-ignore no-control-regex
    record(levelName, whole.startsWith("\x1b") ? msg.replace(/\x1b\[39m(\x1b\[22m)?$/, "") : msg);
  };
}

/** Standard input carries our requests, so a child that reads it must see its end instead. */
function shieldStandardInput(): void {
  const Command = Deno.Command;
  Object.defineProperty(Deno, "Command", {
    value: class extends Command {
      constructor(command: string | URL, options: Deno.CommandOptions = {}) {
        super(command, { ...options, stdin: options.stdin === "piped" ? "piped" : "null" });
      }
    },
  });
}

/** Quarto reads a book's chapter for the search index without waiting until it has written it. */
function writeAtOnce(): void {
  const write = Deno.writeTextFile;
  const value: typeof write = (path, data, options) =>
    typeof data === "string"
      ? new Promise((done) => done(Deno.writeTextFileSync(path, data, options)))
      : write(path, data, options);
  Object.defineProperty(Deno, "writeTextFile", { value });
}

function replaceEnvironment(env: Record<string, string>): void {
  for (const name of Object.keys(Deno.env.toObject())) {
    if (!(name in env) && name !== "QUARTO_SMOKE_TREE" && !name.includes("=")) {
      Deno.env.delete(name);
    }
  }
  for (const [name, value] of Object.entries(env)) {
    if (name && name !== "QUARTO_SMOKE_TREE" && !name.includes("=")) Deno.env.set(name, value);
  }
}

captureLog();
shieldStandardInput();
writeAtOnce();
const home = Deno.cwd();
const { quarto } = await import(pathToFileURL(Deno.args[0]).href) as { quarto?: Quarto };

await serve(async (request: WarmRequest): Promise<number> => {
  if (typeof quarto !== "function") throw new Error("quarto.js exports no quarto()");
  // Before Deno 2, which came with 1.8, Quarto starts its programs in another way.
  if (request.themes && !Deno.version.deno.startsWith("1.")) {
    (await import("./themes.ts")).keepThemes(request.themes);
  }
  if (!request.args) return 0;
  [logFile, logged, isLogHeard] = [request.logFile, 0, false];
  replaceEnvironment(request.env);
  Deno.chdir(request.cwd);
  try {
    await quarto(request.args);
  } catch (error) {
    const { name, message, printName } = Object(error);
    if (message) record("ERROR", printName === false ? message : `${name}: ${message}`);
    return 1;
  } finally {
    Deno.chdir(home);
  }
  // Every render says something. Silence means that its warnings would go unheard too.
  if (!isLogHeard) throw new Error("Quarto's log did not come through the console");
  return 0;
});
