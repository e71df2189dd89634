import { hash } from "node:crypto";
import { existsSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { replaceFile } from "../../base/atomic_write.ts";
import { readFolder } from "../../base/walk.ts";

/**
 * Bytes by name, on disk. Each entry is one file, written atomically, that starts with its digest, so
 * two runs can share the store and a damaged entry is a miss. Being unable to write is no error.
 */
export interface Store {
  get(name: string): Uint8Array | undefined;
  put(name: string, data: Uint8Array): void;
  /** Drops the entries used longest ago until the store fits its bound. */
  trim(): void;
}

export function digest(data: string | Uint8Array): string {
  return hash("sha256", data, "hex");
}

const DIGEST_LENGTH = 64;

function seal(name: string, data: Uint8Array): string {
  return digest(name + digest(data));
}

export function openStore(folder: string, mostBytes: number): Store {
  let hasGrown = false;
  return {
    get(name) {
      try {
        const path = join(folder, name);
        // Most pages have no record of reads, and asking is much quicker than a read that fails.
        if (!existsSync(path)) return undefined;
        const bytes = readFileSync(path);
        const data = bytes.subarray(DIGEST_LENGTH);
        if (bytes.toString("latin1", 0, DIGEST_LENGTH) !== seal(name, data)) return undefined;
        const now = new Date();
        utimesSync(path, now, now);
        return data;
      } catch {
        return undefined;
      }
    },
    put(name, data) {
      const bytes = new Uint8Array(DIGEST_LENGTH + data.length);
      bytes.set(new TextEncoder().encode(seal(name, data)));
      bytes.set(data, DIGEST_LENGTH);
      try {
        replaceFile(join(folder, name), bytes);
        hasGrown = true;
      } catch {
        // The next run renders again.
      }
    },
    trim() {
      if (!hasGrown) return;
      hasGrown = false;
      const entries = readFolder(folder).flatMap(({ path }) => {
        const stats = statSync(path, { throwIfNoEntry: false });
        return stats?.isFile() ? [{ path, size: stats.size, used: stats.mtimeMs }] : [];
      });
      let total = 0;
      for (const { path, size } of entries.sort((a, b) => b.used - a.used)) {
        if ((total += size) > mostBytes) rmSync(path, { force: true });
      }
    },
  };
}

export function getJson<Value>(store: Store, name: string): Value | undefined {
  const data = store.get(name);
  return data && JSON.parse(new TextDecoder().decode(data));
}

export function putJson(store: Store, name: string, value: unknown): void {
  store.put(name, new TextEncoder().encode(JSON.stringify(value)));
}

/** Stores bytes under their own digest, which it returns. */
export function putContent(store: Store, data: Uint8Array): string {
  const name = digest(data);
  if (!store.get(name)) store.put(name, data);
  return name;
}

/** A path as it stands inside a JSON string. */
export function inJson(path: string): string {
  return JSON.stringify(path).slice(1, -1);
}

/** Stored data as it reads in another place: each text in it has `to` where it had `from`. */
export function withPathReplaced<Value>(value: Value, from: string, to: string): Value {
  return JSON.parse(JSON.stringify(value).replaceAll(inJson(from), () => inJson(to)));
}
