import { copyFileSync, mkdirSync, mkdtempSync, realpathSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import type { Host } from "../../base/host.ts";
import { isInside, kindOf } from "../../base/paths.ts";
import { removeTree } from "../../base/remove.ts";
import { folderAround } from "../../base/search_up.ts";
import type { DocumentTest } from "../../model/test.ts";
import { temporaryFolder } from "../workspace.ts";
import type { Sandbox } from "./sandbox.ts";

/** Copies what a render wrote to a folder that outlives the run. Returns the copy of `main`. */
export function keepOutputs(written: string[], main: string, env: Host["env"]): string {
  const folder = mkdtempSync(join(temporaryFolder(env), "quarto-smoke-outputs-"));
  const files = written.filter((path) => kindOf(path) === "file");
  const base = folderAround(dirname(main), files)!;
  for (const file of files) {
    const copy = join(folder, relative(base, file));
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(file, copy);
  }
  const copy = join(folder, relative(base, main));
  return kindOf(copy) ? copy : folder;
}

/** `postRenderCleanup`. A path that leads out through a link is left alone. */
export function cleanUp(test: DocumentTest, sandbox: Sandbox): void {
  const home = realpathSync(sandbox.inside(test.projectDir ?? dirname(test.path)));
  for (const name of test.cleanup) {
    const path = resolve(sandbox.inside(dirname(test.path)), name);
    if (kindOf(path) && isInside(home, realpathSync(dirname(path)))) {
      removeTree(path);
    }
  }
}
