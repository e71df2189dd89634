// Runs in a warm worker, so it imports no package.
//
// A theme takes Quarto as long as about five small renders: it parses the Sass to find the colours,
// and then has it compiled. Quarto keeps neither result for the next render. Both depend on their
// input alone, so we keep them on disk by its digest. A call that does not look as we expect goes
// ahead unchanged.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { digest, getJson, openStore, putJson, type Store } from "../cache/store.ts";
import { digestOfSass } from "./sass_inputs.ts";

export interface ThemeCache {
  folder: string;
  /** Changes when Quarto does. */
  quarto: string;
}

const MAX_BYTES = 128 * 1024 * 1024;
const LOAD_PATH = "--load-path=";
/** The index of a cache that lasts for one render. On disk, it would wait for each write. */
const TEMPORARY_INDEX =
  /[\\/](?:project-cache[\\/]deno-kv-file|quarto-session[^\\/]*[\\/]sass[\\/]sass\.kv)$/;

/** On Windows, Quarto starts Dart with Sass's program as the first argument. */
function sassArguments(args: string[]): string[] {
  return args[0]?.endsWith("sass.snapshot") ? args.slice(1) : args;
}

/** The name under which to keep what a command writes, if it is Quarto's call of Sass. */
export function compiledName(command: string, args: string[], quarto: string): string | undefined {
  const [input = "", output = "", flag, style, quiet, ...rest] = sassArguments(args);
  const isSass = input.endsWith(".scss") && output.endsWith(".css") && flag === "--style" &&
    quiet === "--quiet" && rest.every((each) => each.startsWith(LOAD_PATH));
  if (!isSass) return undefined;
  // Sass also looks in the working folder, and in the folders that SASS_PATH lists.
  const unnamed = [Deno.cwd(), ...Deno.env.get("SASS_PATH")?.split(delimiter) ?? []];
  const named = rest.map((each) => each.slice(LOAD_PATH.length));
  const sources = digestOfSass(input, [...named, ...unnamed]);
  if (!sources) return undefined;
  const { size, mtimeMs } = statSync(command, { throwIfNoEntry: false }) ?? {};
  // The CSS ends with the name of its source map.
  return digest(JSON.stringify([quarto, command, size, mtimeMs, basename(output), style, sources]));
}

/** Quarto waits for Sass even when the CSS is there. This is what it asks of a process that went well. */
function finishedProcess(): Deno.ChildProcess {
  const status = { success: true, code: 0, signal: null };
  return {
    stdout: ReadableStream.from([]),
    stderr: ReadableStream.from([]),
    status: Promise.resolve(status),
    output: () => Promise.resolve(status),
    kill(): void {},
  } as unknown as Deno.ChildProcess;
}

function keepCompiled(store: Store, quarto: string): void {
  const Command = Deno.Command;
  Object.defineProperty(Deno, "Command", {
    value: class extends Command {
      #command: string;
      #args: string[];

      constructor(command: string | URL, options: Deno.CommandOptions = {}) {
        super(command, options);
        this.#command = String(command);
        this.#args = options.args ?? [];
      }

      override spawn(): Deno.ChildProcess {
        const currentName = (): string | undefined =>
          compiledName(this.#command, this.#args, quarto);
        const name = currentName();
        if (!name) return super.spawn();
        const output = sassArguments(this.#args)[1];
        const css = store.get(name);
        if (css) {
          writeFileSync(output, css);
          return finishedProcess();
        }
        const child = super.spawn();
        child.status.then(({ success }) => {
          if (success && name === currentName()) store.put(name, readFileSync(output));
          store.trim();
        }).catch(() => {});
        return child;
      }
    },
  });
}

/** What a project's cache holds for one text: an entry, which names a file beside the index. */
interface Colours {
  entry: { hash: string };
  text: string;
}

type ThemeIndex = Record<"get" | "set", (key: unknown[], ...rest: never[]) => Promise<unknown>>;

function keepColours(store: Store, quarto: string): void {
  const { openKv } = Deno as unknown as { openKv(path: string): Promise<ThemeIndex> };
  const nameOf = (key: unknown[]): string | false =>
    key.includes("cssVarsBlock") && digest(JSON.stringify([quarto, key]));
  Object.defineProperty(Deno, "openKv", {
    async value(path: string): Promise<ThemeIndex> {
      const index = await openKv(TEMPORARY_INDEX.test(path) ? ":memory:" : path);
      const get = index.get.bind(index);
      const set = index.set.bind(index);
      const fileOf = ({ hash }: Colours["entry"]): string => join(dirname(path), hash);
      return Object.assign(index, {
        get(key: unknown[], ...rest: never[]) {
          const name = nameOf(key);
          const kept = name && getJson<Colours>(store, name);
          if (!kept) return get(key, ...rest);
          writeFileSync(fileOf(kept.entry), kept.text);
          return Promise.resolve({ key, value: kept.entry });
        },
        set(key: unknown[], ...rest: never[]) {
          const name = nameOf(key);
          const [entry] = rest;
          try {
            if (name) putJson(store, name, { entry, text: readFileSync(fileOf(entry), "utf8") });
          } catch {
            // This Quarto keeps it in another way.
          }
          return set(key, ...rest);
        },
      });
    },
  });
}

/** From now on, the Quarto in this process shares the work on its themes with other workers. */
export function keepThemes({ folder, quarto }: ThemeCache): void {
  const store = openStore(folder, MAX_BYTES);
  keepCompiled(store, quarto);
  keepColours(store, quarto);
}
