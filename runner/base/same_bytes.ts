import { Buffer } from "node:buffer";
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { kindOf } from "./paths.ts";

const CHUNK_BYTES = 1 << 20;

/** Whether two files exist and have the same content. They may be larger than memory. */
export function sameBytes(first: string, second: string): boolean {
  if (kindOf(first) !== "file" || kindOf(second) !== "file") return false;
  const { size } = statSync(first);
  if (size !== statSync(second).size) return false;
  const handles: number[] = [];
  try {
    for (const path of [first, second]) handles.push(openSync(path, "r"));
    for (let at = 0; at < size; at += CHUNK_BYTES) {
      const [a, b] = handles.map((handle) => {
        const chunk = Buffer.alloc(Math.min(CHUNK_BYTES, size - at));
        readSync(handle, chunk, 0, chunk.length, at);
        return chunk;
      });
      if (!a.equals(b)) return false;
    }
    return true;
  } catch {
    return false;
  } finally {
    for (const handle of handles) closeSync(handle);
  }
}
