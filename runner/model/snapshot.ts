/** What became of one snapshot file in one test. */
export interface SnapshotUse {
  /** Absolute in a verdict. In a report, relative to the caller's folder. */
  file: string;
  state: "matched" | "differs" | "missing" | "created" | "updated" | "removed";
}

/** `a.html.snapshot`, or `a.html.slide-1.snapshot.png` where viewers need the extension. */
export const SNAPSHOT_ENDING = /\.snapshot(?:\.png)?$/;

/** The system for which a snapshot is kept, if it is for one alone. */
export function systemOf(file: string): string | undefined {
  return /\.(linux|darwin|windows)\.snapshot(?:\.png)?$/.exec(file)?.[1];
}

export function isWritten({ state }: SnapshotUse): boolean {
  return state === "created" || state === "updated" || state === "removed";
}
