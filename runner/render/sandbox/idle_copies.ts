import { mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { remembered } from "../../base/remembered.ts";
import { isRealFolder } from "../../base/remove.ts";
import { discard, discardAfterExit } from "../workspace.ts";
import type { FullCopy } from "./full_copy.ts";

/** By workspace and top. There are never more copies of a tree than were once in use together. */
const idleIn = remembered(() => new Map<string, { folder: string; state: FullCopy }[]>());

const MANY_FILES = 1000;

/**
 * Moves a copy of `top` that no test is using to `root`, or else makes `root` an empty one. So each
 * test has a path of its own, under which a warm worker has cached nothing.
 */
export function borrowCopy(
  workspace: string,
  top: string,
  root: string,
): { state: FullCopy; giveBack(): void } {
  const copies = idleIn(workspace).get(top) ?? [];
  idleIn(workspace).set(top, copies);
  const { folder, state = { copied: new Map() } } = copies.pop() ?? {};
  if (folder) renameSync(folder, root);
  else mkdirSync(root);
  return {
    state,
    giveBack() {
      // If code has put a link in its place, the next test would clear what the link leads to.
      if (!isRealFolder(root)) return discard(root);
      const folder = join(workspace, `c${crypto.randomUUID()}`);
      try {
        renameSync(root, folder);
        copies.push({ folder, state });
      } catch {
        // On Windows, something still has it open.
        discard(root);
      }
    },
  };
}

/** Removing a large copy takes seconds, and the user should not wait for that. */
export function dropLargeCopies(workspace: string): void {
  for (const { folder, state } of [...idleIn(workspace).values()].flatMap((all) => all.splice(0))) {
    if (state.copied.size > MANY_FILES) discardAfterExit(folder, workspace);
  }
}
