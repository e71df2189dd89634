// Runs on Quarto's own Deno: loads Quarto once and renders many documents. Nothing here is a public
// interface of Quarto's, so any surprise is an error that turns warm workers off. It imports no package.
import { pathToFileURL } from "node:url";
import { LIMITS } from "../../base/limits.ts";
import { serve } from "../process/serve.ts";
import { loadBundle, type LoadedQuarto } from "./bundle.ts";
import type { ThemeCache } from "./themes.ts";

/** The first request to a worker. */
interface LoadRequest {
  themes: ThemeCache;
  /** Whether the worker may be asked for a second render, and so has to forget the first. */
  isReused: boolean;
}

interface CommandRequest {
  args: string[];
  cwd: string;
  env: Record<string, string>;
  logFile: string;
}

export type WarmRequest = LoadRequest | CommandRequest;

const LEVELS: Record<string, number> = { DEBUG: 10, INFO: 20, WARN: 30, ERROR: 40, CRITICAL: 50 };
// deno-lint-ignore no-control-regex
const RECORD = /^(?:\x1b\[\d+m)*(DEBUG|INFO|WARN|ERROR|CRITICAL)(?:ING)? ([^]*)$/;

let logFile = "";
let loggedBytes = 0;
let hasLogged = false;

function record(levelName: string, msg: string): void {
  // Quarto's own log file leaves out progress lines too, except those that name a project's page.
  if (/^\r(?!\[ *\d+\/\d+\] )/.test(msg)) return;
  loggedBytes += msg.length;
  if (loggedBytes > LIMITS.logBytes) Deno.exit(1);
  const line = JSON.stringify({ msg, level: LEVELS[levelName], levelName });
  Deno.writeTextFileSync(logFile, `${line}\n`, { append: true });
}

/** When it is imported, Quarto logs `LEVEL message` through the console. */
function captureLog(): void {
  const print = console.log;
  console.log = (...parts: unknown[]): void => {
    const [whole, levelName, msg] = RECORD.exec(String(parts[0])) ?? [];
    if (whole === undefined) return print(...parts);
    hasLogged = true;
    // deno-lint-ignore no-control-regex
    record(levelName, whole.startsWith("\x1b") ? msg.replace(/\x1b\[39m(\x1b\[22m)?$/, "") : msg);
  };
}

/**
 * Quarto's call of Pandoc starts with options for its memory. With one more, Pandoc makes no full
 * garbage collection until it holds 64 MB, which saves an eighth of its time on a small document.
 */
function withFewerCollections(args: string[] = []): string[] {
  const isPandoc = args.slice(0, 3).join(" ") === "+RTS -K512m -RTS";
  return isPandoc ? args.toSpliced(2, 0, "-O64m") : args;
}

function adjustChildProcesses(): void {
  const Command = Deno.Command;
  Object.defineProperty(Deno, "Command", {
    value: class extends Command {
      constructor(command: string | URL, options: Deno.CommandOptions = {}) {
        // Standard input carries our requests, so a child must not read it.
        const stdin = options.stdin === "piped" ? "piped" : "null";
        super(command, { ...options, stdin, args: withFewerCollections(options.args) });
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

async function importModule(path: string): Promise<LoadedQuarto> {
  const { quarto } = await import(pathToFileURL(path).href);
  if (typeof quarto !== "function") throw new Error(`"${path}" exports no quarto()`);
  return { quarto, reset() {} };
}

async function load({ themes, isReused }: LoadRequest): Promise<LoadedQuarto> {
  const loaded = await (isReused ? loadBundle : importModule)(Deno.args[0]);
  // Before Deno 2, which came with 1.8, Quarto starts its programs in another way.
  if (!Deno.version.deno.startsWith("1.")) (await import("./themes.ts")).keepThemes(themes);
  return loaded;
}

/** Returns the exit status. After a failure the worker is replaced, so it needs no reset. */
async function runCommand(loaded: LoadedQuarto, request: CommandRequest): Promise<number> {
  logFile = request.logFile;
  loggedBytes = 0;
  hasLogged = false;
  replaceEnvironment(request.env);
  Deno.chdir(request.cwd);
  try {
    await loaded.quarto(request.args);
  } catch (error) {
    const { name, message, printName } = Object(error);
    if (message) record("ERROR", printName === false ? message : `${name}: ${message}`);
    return 1;
  }
  // Every render logs something. If we saw nothing, we would miss its warnings too.
  if (!hasLogged) throw new Error("Quarto's log did not come through the console");
  loaded.reset();
  return 0;
}

captureLog();
adjustChildProcesses();
writeAtOnce();
const startFolder = Deno.cwd();
let loaded: LoadedQuarto;

await serve(async (request: WarmRequest): Promise<number> => {
  if ("themes" in request) {
    loaded = await load(request);
    return 0;
  }
  try {
    return await runCommand(loaded, request);
  } finally {
    Deno.chdir(startFolder);
  }
});
