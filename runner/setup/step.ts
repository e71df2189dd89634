import { lstatSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { messageOf, UserError } from "../base/errors.ts";

/** A file that `init` wrote or found there already, or something that it wrote no test for. */
export interface Step {
  path: string;
  outcome: "wrote" | "kept" | "left out" | "left out part of";
  remarks: string[];
}

/** Writes `content` to `path`, or lets it write, unless a file or a broken link is there. */
export function create(
  path: string,
  content: string | Uint8Array | ((path: string) => void),
  ...remarks: (string | false)[]
): Step {
  try {
    if (lstatSync(path, { throwIfNoEntry: false })) return { path, outcome: "kept", remarks: [] };
    mkdirSync(dirname(path), { recursive: true });
    if (typeof content === "function") content(path);
    else writeFileSync(path, content, { flag: "wx" });
    return { path, outcome: "wrote", remarks: remarks.filter((remark) => remark !== false) };
  } catch (error) {
    throw new UserError(`Cannot write "${path}": ${messageOf(error)}`, {
      fix: "Check that the folder is writable.",
    });
  }
}
