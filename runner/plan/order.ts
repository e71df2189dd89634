/** One spelling for an accented name, which macOS may hand over decomposed. */
export function portableName(name: string): string {
  return name.normalize("NFC");
}

/** An order that depends on no locale and no file system. */
export function compareNames(a: string, b: string): number {
  const compare = (x: string, y: string): number => x < y ? -1 : x > y ? 1 : 0;
  return compare(portableName(a), portableName(b)) || compare(a, b);
}
