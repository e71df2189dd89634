import { chmodSync, existsSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import process from "node:process";

/** The Deno that npm installed for this machine. Its own install script need not have run. */
export function denoBinary() {
  const { platform, arch } = process;
  const target = `${platform}-${arch}${platform === "linux" ? "-glibc" : ""}`;
  let binary;
  try {
    const launcher = createRequire(import.meta.url).resolve("deno/package.json");
    const manifest = createRequire(launcher).resolve(`@deno/${target}/package.json`);
    binary = join(dirname(manifest), platform === "win32" ? "deno.exe" : "deno");
  } catch {
    return undefined;
  }
  if (!existsSync(binary)) return undefined;
  if (platform !== "win32" && !(statSync(binary).mode & 0o100)) chmodSync(binary, 0o755);
  return binary;
}
