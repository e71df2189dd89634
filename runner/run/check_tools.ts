import { join } from "node:path";
import type { Browser } from "playwright-core";
import type { Machine } from "../base/host.ts";
import { cacheFolder } from "../render/workspace.ts";
import type { CheckOptions } from "../verify/check.ts";

/** The browser and the folder for pictures that checks use. `scratch` is removed after the run. */
export function checkTools(
  machine: Machine,
  scratch: string,
): Pick<CheckOptions, "browser" | "picturesDir"> {
  let browser: Browser | undefined;
  return {
    picturesDir: join(cacheFolder(machine), "pictures"),
    async browser() {
      if (browser?.isConnected()) return browser;
      return browser = await (await import("./browser.ts")).launchBrowser(machine, scratch);
    },
  };
}
