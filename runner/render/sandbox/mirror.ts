import { mkdirSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import { ancestors, isInside, kindOf } from "../../base/paths.ts";
import { unlessUnreadable } from "../../base/unreadable.ts";
import { type FolderEntry, listFolder } from "../../base/walk.ts";
import { copy, link } from "./placing.ts";
import { type Copied, realTree, statesOfFiles, type WatchedFiles } from "./real_tree.ts";
import { stampOf } from "./stamps.ts";
import { isOnlyAnEnvironment, toolTest } from "./tool_files.ts";
import { stampAt } from "./written.ts";

/** How much may be copied beyond what is required. */
export interface Budget {
  entries: number;
  bytes: number;
}

export interface MirrorPlan {
  /** The folder whose whole content is to be visible. Above it, only what is asked for is. */
  top: string;
  /** Folders that must be real, nearest to the work first. */
  folders: string[];
  /** Files that must be copies. */
  files: Set<string>;
  /** Things above `top` to link to. */
  links: string[];
  /** What is left for the part of the tree that a path is in. It is spent as files are copied. */
  budgetOf(path: string): Budget;
  isOmitted(path: string): boolean;
  /** Whether a render might write to this file by itself, so that it must not be a link. */
  isAtRisk(path: string, bytes: number): boolean;
}

/** Quarto writes into such folders by itself, so past the budget they are left out, not linked. */
const GENERATED = /_(?:files|cache|freeze)$/;

/**
 * Builds a partial copy of the user's tree at `into(path)`, for a render that runs no code. Near the
 * document, folders are real and files are copies. Once the budget is spent the rest are links,
 * which keeps a huge repository cheap.
 */
export function mirror(plan: MirrorPlan, into: (path: string) => string): WatchedFiles {
  const copied: Copied = new Map();
  const linkedFiles: string[] = [];
  const isToolsOwn = toolTest();
  const linkTo = (path: string, isFolder: boolean): void => link(path, into(path), isFolder);
  function copyIn(path: string): void {
    const source = stampOf(copy(path, into(path)));
    copied.set(path, { source, copy: stampAt(into(path)) });
  }

  const parents = [...plan.files, ...plan.links].map((path) => dirname(path));
  const required = new Set([...plan.folders, ...new Set(parents)].flatMap(ancestors));
  for (const folder of required) mkdirSync(into(folder), { recursive: true });
  for (const file of plan.files) unlessUnreadable(() => copyIn(file));
  for (const path of plan.links) {
    if (!required.has(path) && !plan.files.has(path)) linkTo(path, kindOf(path) !== "file");
  }

  function placeFile(path: string, bytes: number): void {
    const left = plan.budgetOf(path);
    const fits = left.entries > 0 && bytes <= left.bytes;
    if (fits || plan.isAtRisk(path, bytes)) {
      left.entries--;
      left.bytes -= bytes;
      copyIn(path);
    } else {
      linkTo(path, false);
      linkedFiles.push(path);
    }
  }

  const queue = [...required].filter((folder) => isInside(plan.top, folder));
  function place({ path, isSymlink }: FolderEntry): void {
    if (required.has(path) || plan.files.has(path) || plan.isOmitted(path)) return;
    const info = Deno.statSync(path);
    if (info.isFile) return placeFile(path, info.size);
    // Sockets and pipes are left out.
    if (!info.isDirectory) return;
    if (isSymlink) {
      const real = realpathSync(path);
      link(isInside(plan.top, real) ? into(real) : path, into(path), true);
    } else if (isToolsOwn(path, true) || isOnlyAnEnvironment(path)) linkTo(path, true);
    else queue.push(path);
  }

  // The queue grows meanwhile, so the budget goes to the nearest folders first.
  for (const folder of queue) {
    unlessUnreadable(() => {
      if (!required.has(folder)) {
        if (plan.budgetOf(folder).entries-- <= 0) {
          return GENERATED.test(folder) ? undefined : linkTo(folder, true);
        }
        mkdirSync(into(folder));
      }
      for (const entry of listFolder(folder)) unlessUnreadable(() => place(entry));
    });
  }
  return { copied, tree: realTree(() => statesOfFiles([...copied.keys(), ...linkedFiles])) };
}
