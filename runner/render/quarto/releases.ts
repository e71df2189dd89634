/**
 * Whether we have gone through what this release of Quarto keeps from one render to the next.
 * docs/rendering.md has the result, and says how to add a release.
 */
export function isKnownRelease(version: string): boolean {
  return /^1\.(?:[4-9]|10)\./.test(version);
}

/** What a user is told about any other Quarto. */
export function unknownStateOf(quarto: string): string {
  return `quarto-smoke can clear what Quarto 1.4 to 1.10 remember of a render, but not what ${quarto} does`;
}
