// Renders with the product's two Quarto renderers, with no sandbox and no checks, so that a test
// can compare what a warm worker writes with what a new Quarto process writes.
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { unzipSync } from "fflate";
import { withQuarto } from "../runner/run/renderers.ts";
import { scratch } from "./scratch.ts";

/** The Quarto at `env.QUARTO_PATH`, with one warm worker. `notes` are what a user would be told. */
export async function openRenderer(quartoEnv) {
  // Pandoc and Typst then put no time of day in what they write.
  const env = { ...quartoEnv, SOURCE_DATE_EPOCH: "1700000000" };
  const workspace = scratch();
  const notes = [];
  const host = { env, cwd: workspace.dir, os: Deno.build.os };
  const note = (message) => notes.push(message);
  const quarto = await withQuarto(env.QUARTO_PATH, true, host, workspace.dir, note);
  const renderer = quarto.renderer();
  return {
    notes,
    installation: quarto.installation,
    /** Renders `input` in place, starting in `cwd`. `worker` names the one that is now running. */
    async render({ cwd, input, format, isWarm }) {
      // With no id, a worker is not replaced when it comes back to a project.
      const sandbox = { cwd, scratch: workspace.dir, outside: (path) => path };
      const request = { input, format, sandbox, env, isWarm, trace: false, code: {} };
      const rendered = await renderer.render(request, AbortSignal.timeout(1_200_000));
      return { ...rendered, worker: readdirSync(workspace.dir).find((name) => name[0] === "w") };
    },
    async [Symbol.asyncDispose]() {
      await renderer.close();
      workspace[Symbol.dispose]();
    },
  };
}

/** A Word file or an EPUB is unpacked, so that a test can find a word in it. */
function contentOf(path) {
  const bytes = readFileSync(path);
  if (!/\.(docx|epub)$/.test(path)) return bytes.toString("latin1");
  const parts = Object.entries(unzipSync(bytes));
  return parts.map(([name, part]) => `${name}\n${Buffer.from(part).toString("latin1")}`).join("\n");
}

/** The bytes of each file under a folder, as Latin-1 text, but for Quarto's own working folder. */
export function filesUnder(folder) {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .filter((path) => !/(^|[\\/])\.quarto[\\/]/.test(path));
  return Object.fromEntries(paths.map((path) => [path, contentOf(join(folder, path))]));
}

/** The names of the files that differ, or that only one side has. */
export function differingFiles(one, other) {
  return Object.keys({ ...one, ...other }).filter((name) => one[name] !== other[name]).sort();
}
