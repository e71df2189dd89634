import { mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { discard } from "../workspace.ts";
import type { Copied } from "./full_copy.ts";

/** By workspace and top. There are never more copies of a tree than were once in use together. */
const idle = new Map<string, { folder: string; copied: Copied }[]>();

/**
 * Moves a copy of `top` that no test is using to `root`, or else makes `root` an empty one. Each
 * test thus has a path of its own, and a warm worker remembers nothing under it.
 */
export function borrowCopy(
  workspace: string,
  top: string,
  root: string,
): { copied: Copied; giveBack(): void } {
  const key = JSON.stringify([workspace, top]);
  const copies = idle.get(key) ?? idle.set(key, []).get(key)!;
  const { folder, copied = new Map() } = copies.pop() ?? {};
  if (folder) renameSync(folder, root);
  else mkdirSync(root);
  return {
    copied,
    giveBack() {
      const folder = join(workspace, `c${crypto.randomUUID()}`);
      try {
        renameSync(root, folder);
        copies.push({ folder, copied });
      } catch {
        // The test removed it, or on Windows still has it open.
        discard(root);
      }
    },
  };
}
