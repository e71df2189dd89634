// Runs embedded Pandoc in a process of its own, where a filter that loops can be killed.
import { readFileSync } from "node:fs";
import { parse } from "node:path";
import {
  ConsoleStdout,
  Directory,
  File,
  OpenFile,
  PreopenDirectory,
  WASI,
  WASIProcExit,
} from "@bjorn3/browser_wasi_shim";
import { relativePosix } from "../../base/paths.ts";
import type { Mapping } from "../../base/plain_data.ts";
import { serve } from "../process/serve.ts";
import { mountFolder } from "./file_system.ts";
import { DROP_EXPECTATIONS_LUA, INIT_LUA, suiteLua } from "./lua.ts";

export interface PandocRequest {
  folder: string;
  /** In the shape of a Pandoc defaults file. */
  options: Mapping & { filters: string[] };
  /** A Lua file to run, relative to `folder`, in place of converting a document. */
  suite?: string;
}

export interface PandocReply {
  /** What Pandoc reported as fatal; empty on success. */
  error: string;
  /** What Lua gave to `os.exit`, if it called that. */
  exitCode?: number;
  /** Pandoc's own messages, in the shape of its `--log`. */
  messages: { verbosity: string; pretty: string }[];
}

interface WasmExports {
  memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  __wasm_call_ctors(): void;
  hs_init_with_rtsopts(argc: number, argv: number): void;
  convert(options: number, length: number): void;
}

// We load the binary ourselves. The package's wrapper cannot reach files in other folders.
const binary = await WebAssembly.compile(readFileSync(Deno.args[0]));
const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

function store(pandoc: WasmExports, bytes: Uint8Array): number {
  const address = pandoc.malloc(bytes.length);
  new Uint8Array(pandoc.memory.buffer, address, bytes.length).set(bytes);
  return address;
}

function startRuntime(pandoc: WasmExports, args: string[]): void {
  const words = (values: number[]): number =>
    store(pandoc, new Uint8Array(new Uint32Array(values).buffer));
  const argv = words([...args.map((arg) => store(pandoc, encode(`${arg}\0`))), 0]);
  pandoc.__wasm_call_ctors();
  pandoc.hs_init_with_rtsopts(words([args.length]), words([argv]));
}

function print(bytes: Uint8Array): void {
  for (let sent = 0; sent < bytes.length;) sent += Deno.stderr.writeSync(bytes.subarray(sent));
}

async function convert({ folder, options, suite }: PandocRequest): Promise<PandocReply> {
  const { root } = parse(folder);
  const mounted = mountFolder(root);
  const stderr = new File([]);
  const warnings = new File([]);
  const ours = new Directory([
    ["init.lua", new File(encode(suite ? suiteLua(suite) : INIT_LUA))],
    ["first.lua", new File(encode(suite ? "RUN_SUITE() return {}" : DROP_EXPECTATIONS_LUA))],
  ]);
  const top = new PreopenDirectory(
    "/",
    new Map(Object.entries({
      stdin: new File([]),
      stdout: new File([]),
      stderr,
      warnings,
      tmp: new Directory([]),
      ours,
      disk: mounted.directory,
    })),
  );
  const args = ["pandoc", "+RTS", "-H64m", "-RTS"];
  const streams = [new OpenFile(new File([])), new ConsoleStdout(print), new ConsoleStdout(print)];
  const env = [`PWD=/disk/${relativePosix(root, folder)}`];
  const wasi = new WASI(args, env, [...streams, top], { debug: false });
  // A new instance for each document, so that nothing carries over.
  const instance = await WebAssembly.instantiate(binary, {
    wasi_snapshot_preview1: wasi.wasiImport,
  });
  const pandoc = instance.exports as unknown as WasmExports;
  wasi.initialize({ exports: pandoc });
  startRuntime(pandoc, args);
  const filters = ["/ours/first.lua", ...options.filters];
  const json = encode(JSON.stringify({ ...options, "data-dir": "/ours", filters }));
  let exitCode: number | undefined;
  try {
    pandoc.convert(store(pandoc, json), json.length);
  } catch (error) {
    if (!(error instanceof WASIProcExit)) throw error;
    exitCode = error.code;
  }
  mounted.save();
  const [error, log] = [stderr, warnings].map((file) => new TextDecoder().decode(file.data));
  return { error, exitCode, messages: JSON.parse(log || "[]") };
}

await serve(convert);
