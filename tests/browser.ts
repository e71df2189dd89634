import { CHROMIUM } from "./tools.ts";

/** Tests that call this say `ignore: lacks("chromium")`. */
export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
}
