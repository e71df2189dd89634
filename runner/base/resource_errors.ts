const RESOURCE_ERRORS: [RegExp, string][] = [
  [
    /no space left on device|disk quota exceeded|not enough space on the disk|disk is full/i,
    "Renders happen in the temporary folder, so that is probably the one that is full. " +
    "Free some room, or point TMPDIR at a folder that has more.",
  ],
  [/cannot allocate memory/i, "Close other programs, or try a lower -n."],
  [/too many open files/i, "Raise `ulimit -n`, or try a lower -n."],
];

/** Finds a system error about disk space, memory or open files in `text`. */
export function resourceErrorIn(text: string): { words: string; fix: string } | undefined {
  for (const [pattern, fix] of RESOURCE_ERRORS) {
    const words = pattern.exec(text)?.[0];
    if (words) return { words, fix };
  }
  return undefined;
}
