import { join, resolve } from "node:path";
import type { Machine } from "../../base/host.ts";
import { kindOf } from "../../base/paths.ts";
import { findOnPath } from "../tools.ts";

export const BROWSER_VARIABLE = "QUARTO_SMOKE_BROWSER";
export const GET_BROWSER = `Install Chrome, Chromium or Edge, or set ${BROWSER_VARIABLE}.`;

const PROGRAMS = [
  "google-chrome",
  "google-chrome-stable",
  "chromium",
  "chromium-browser",
  "microsoft-edge",
  "microsoft-edge-stable",
  "chrome-headless-shell",
];

/** Where installers put a browser without adding it to PATH. */
function usualPlaces({ os, env }: Machine): string[] {
  const under = (folders: (string | undefined)[], paths: string[]): string[] =>
    paths.flatMap((path) => folders.flatMap((folder) => folder ? join(folder, path) : []));
  if (os === "darwin") {
    const apps = ["Google Chrome", "Chromium", "Microsoft Edge"];
    return under(
      ["/", env.HOME],
      apps.map((app) => `Applications/${app}.app/Contents/MacOS/${app}`),
    );
  }
  if (os !== "windows") return [];
  const folders = Object.keys(env)
    .filter((name) => /^(?:ProgramFiles(?:\(x86\))?|LocalAppData)$/i.test(name));
  return under(folders.map((name) => env[name]), [
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
  ]);
}

/** The user's Chrome, Chromium or Edge. If the variable names one, we look for no other. */
export function findBrowser(machine: Machine): string | undefined {
  const isFile = (path: string): boolean => kindOf(path) === "file";
  const named = machine.env[BROWSER_VARIABLE];
  if (named) return [resolve(machine.cwd, named)].find(isFile) ?? findOnPath(named, machine);
  return PROGRAMS.values().map((name) => findOnPath(name, machine)).find(Boolean) ??
    usualPlaces(machine).find(isFile);
}
