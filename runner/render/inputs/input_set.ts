import type { SourceScan } from "./source_scan.ts";

/** What a render reads. It errs towards too much: the sandbox, the cache and `--changed` use it. */
export interface Inputs {
  /** Every file, as an absolute path. */
  files: Set<string>;
  /** Those that are only there because they lie in a named folder. */
  inFolders: Set<string>;
  /** Folders that are named, or in which a file is named that may yet be written. */
  folders: Set<string>;
  /** Documents whose code is run. */
  withCode: Set<string>;
  /** Why it may read more than `files`, or differ from one day to the next. */
  volatile?: string;
  /** Whether `files` may fall short for another reason than code cells, such as a script. */
  readsUnnamed?: boolean;
  scans: SourceScan[];
}

export function noInputs(): Inputs {
  return {
    files: new Set(),
    inFolders: new Set(),
    folders: new Set(),
    withCode: new Set(),
    scans: [],
  };
}

export function union(parts: Inputs[]): Inputs {
  const all = (key: "files" | "inFolders" | "folders" | "withCode"): Set<string> =>
    new Set(parts.flatMap((part) => [...part[key]]));
  const named = new Set(parts.flatMap((part) => [...part.files.difference(part.inFolders)]));
  return {
    files: all("files"),
    inFolders: all("inFolders").difference(named),
    folders: all("folders"),
    withCode: all("withCode"),
    volatile: parts.find((part) => part.volatile)?.volatile,
    readsUnnamed: parts.some((part) => part.readsUnnamed),
    scans: [...new Set(parts.flatMap((part) => part.scans))],
  };
}
