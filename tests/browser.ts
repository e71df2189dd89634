import { delimiter, join } from "node:path";
import { kindOf } from "../runner/base/paths.ts";

/** Chromium or Chrome, when this machine has one. Tests that need it say `ignore: !CHROMIUM`. */
export const CHROMIUM = (Deno.env.get("PATH") ?? "").split(delimiter)
  .flatMap((dir) => ["chromium", "google-chrome"].map((name) => join(dir, name)))
  .find((path) => kindOf(path) === "file");

export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
}
