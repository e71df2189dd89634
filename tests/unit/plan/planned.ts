/** As much of a test as a plan looks at. */
export function planned(file, more = {}) {
  const kind = file.endsWith(".ts") ? "suite" : "document";
  return { kind, name: file, file, renderProject: false, ...more };
}

/** Timings from `{ file: seconds }`. */
export function timingsOf(seconds) {
  return new Map(Object.entries(seconds).map(([file, real]) => [file, { real, user: 0, sys: 0 }]));
}
