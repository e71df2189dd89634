import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { messageOf } from "../base/errors.ts";
import type { Machine } from "../base/host.ts";
import { headOf } from "../base/phrases.ts";
import { RunError } from "../render/run_error.ts";
import { killWithUs } from "../render/process/orphans.ts";
import { BROWSER_VARIABLE, findBrowser, GET_BROWSER } from "../render/toolbox/browser.ts";
import { createWorkspace } from "../render/workspace.ts";

/** Pages reach our server as their proxy. These flags block every other way to the network. */
const OFFLINE = [
  "--disable-background-networking",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  "--no-proxy-server",
  "--disable-quic",
  "--webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
];

/** The same page then gives the same pixels, whatever the screen and the order of painting. */
const REPEATABLE = [
  "--disable-gpu",
  "--disable-lcd-text",
  "--disable-partial-raster",
  "--disable-skia-runtime-opts",
  "--font-render-hinting=none",
  // Stops animated images. The rest is Playwright's own value, which this one replaces.
  "--blink-settings=imageAnimationPolicy=2,primaryHoverType=2,availableHoverTypes=2," +
  "primaryPointerType=4,availablePointerTypes=4",
];

/**
 * The browser paints its own toolbar for every page, even unseen. This list of features replaces
 * Playwright's, so it repeats those that matter here.
 */
const FAST = [
  "--kiosk",
  "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,Translate," +
  "PaintHolding,HttpsUpgrades,MediaRouter,OptimizationHints,NetworkTimeServiceQuerying," +
  "AimEnabled,PreconnectToSearch,msForceBrowserSignIn",
];

/** On Linux the browser puts a socket in its temporary folder, and a socket's path is short. */
const LONGEST_FOLDER = 60;

async function start(
  executablePath: string,
  env: Machine["env"],
  scratch: string,
): Promise<Browser> {
  const { chromium } = await import("playwright-core");
  const folder = mkdtempSync(join(scratch, "b"));
  // Playwright makes the profile in this process's temporary folder, and a kill would leave it there.
  for (const name of ["TMPDIR", "TEMP"]) Deno.env.set(name, folder);
  // The next run clears a workspace whose process has ended.
  const isTooLong = Deno.build.os === "linux" && folder.length > LONGEST_FOLDER;
  const TMPDIR = isTooLong ? createWorkspace({ TMPDIR: "/tmp" }) : folder;
  const browser = await chromium.launch({
    executablePath,
    args: [...OFFLINE, ...REPEATABLE, ...FAST],
    env: { ...env, TMPDIR, CHROME_CONFIG_HOME: folder },
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
  // Playwright gives the browser a process group of its own.
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const main = processInfo.find(({ type }) => type === "browser");
  if (main) browser.on("disconnected", killWithUs(main.id));
  return browser;
}

/** Starts the user's browser, which ends with this process. */
export async function launchBrowser(machine: Machine, scratch: string): Promise<Browser> {
  const path = findBrowser(machine);
  const named = machine.env[BROWSER_VARIABLE];
  const fix = `${GET_BROWSER} To skip a test without one, give it \`requires: [browser]\`.`;
  if (!path) {
    throw new RunError("machine", `Cannot find a browser${named ? ` at "${named}"` : ""}`, { fix });
  }
  return await start(path, machine.env, scratch).catch((error) => {
    const said = messageOf(error);
    const why = /\[err\] (.*(?:FATAL|error while|snap).*)/.exec(said)?.[1] ?? said.split("\n")[0];
    throw new RunError("machine", `Cannot start ${path}: ${headOf(why, 300)}`, {
      fix: GET_BROWSER,
    });
  });
}
