import { type Dirent, mkdirSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { ancestors, isInside, kindOf } from "../../base/paths.ts";
import { isEnvironment } from "../inputs/folder_index.ts";
import { copy, link, unlessUnreadable } from "./placing.ts";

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

/** Renders write into such folders unasked, so they are left out rather than linked. */
const GENERATED = /_(?:files|cache|freeze)$/;

/**
 * Builds a likeness of the user's tree at `into(path)`, for a render that runs no code. Near the
 * work, folders are real and files are copies. Once the budget is spent the rest are links, which
 * keeps a huge repository cheap.
 */
export function mirror(plan: MirrorPlan, into: (path: string) => string): void {
  const parents = [...plan.files, ...plan.links].map((path) => dirname(path));
  const required = new Set([...plan.folders, ...new Set(parents)].flatMap(ancestors));
  for (const folder of required) mkdirSync(into(folder), { recursive: true });
  for (const file of plan.files) unlessUnreadable(() => copy(file, into(file)));
  for (const path of plan.links) {
    if (!required.has(path) && !plan.files.has(path)) {
      link(path, into(path), kindOf(path) !== "file");
    }
  }

  const linkTo = (path: string, isFolder: boolean): void => link(path, into(path), isFolder);
  const queue = [...required].filter((folder) => isInside(plan.top, folder));
  const place = (path: string, entry: Dirent): void => {
    if (required.has(path) || plan.files.has(path) || plan.isOmitted(path)) return;
    const stats = statSync(path);
    if (stats.isFile()) {
      const left = plan.budgetOf(path);
      const fits = left.entries > 0 && stats.size <= left.bytes;
      if (!fits && !plan.isAtRisk(path, stats.size)) return linkTo(path, false);
      left.entries--;
      left.bytes -= stats.size;
      copy(path, into(path));
    } else if (!stats.isDirectory()) {
      // Sockets and pipes are left out.
    } else if (isEnvironment(path)) {
      linkTo(path, true);
    } else if (entry.isSymbolicLink()) {
      const real = realpathSync(path);
      if (isInside(plan.top, real)) link(into(real), into(path), true);
      else linkTo(path, true);
    } else {
      queue.push(path);
    }
  };
  for (const folder of queue) {
    unlessUnreadable(() => {
      if (!required.has(folder)) {
        if (plan.budgetOf(folder).entries-- <= 0) {
          return GENERATED.test(folder) ? undefined : linkTo(folder, true);
        }
        mkdirSync(into(folder));
      }
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        unlessUnreadable(() => place(join(folder, entry.name), entry));
      }
    });
  }
}
