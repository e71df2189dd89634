// Where a Quarto keeps the Deno that it runs on, and how it starts that.
import nativePath from "node:path";
import type { Host } from "../../base/host.ts";
import type { PathModule } from "../../base/paths.ts";

export interface Platform {
  os: Host["os"];
  arch: string;
  path: PathModule;
}

const NATIVE: Platform = { ...Deno.build, path: nativePath };

/**
 * A worker leaves out two flags of Quarto's launcher. `--max-heap-size` leaves 1 MB for new objects,
 * so they are collected 40 times as often. Long stack traces slow down each check for a missing file.
 */
export const WORKER_V8_FLAGS = "--enable-experimental-regexp-engine,--max-old-space-size=8192";
export const V8_FLAGS = `${WORKER_V8_FLAGS},--max-heap-size=8192`;

/** Windows on ARM gets Intel's tools, and older releases have no folder for the processor. */
function toolPlaces(bin: string, name: string, { arch, path }: Platform): string[] {
  return [...new Set([arch, "x86_64", ""])].map((folder) => path.join(bin, "tools", folder, name));
}

/** Where the Deno of the Quarto in `bin` may be, likeliest first. */
export function denoPlaces(bin: string, platform: Platform = NATIVE): string[] {
  return toolPlaces(bin, platform.os === "windows" ? "deno.exe" : "deno", platform);
}

/** The same for its HTML parser. */
export function pluginPlaces(bin: string, platform: Platform = NATIVE): string[] {
  const { os } = platform;
  const name = os === "windows" ? "plugin.dll" : `libplugin.${os === "darwin" ? "dylib" : "so"}`;
  return toolPlaces(bin, `deno_dom/${name}`, platform);
}
