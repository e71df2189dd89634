/** Gives the 1-based line of any offset in `text`, reading the text once in all. */
export function lineFinder(text: string): (offset: number) => number {
  const ends: number[] = [];
  let next = text.indexOf("\n");
  return (offset) => {
    for (; next !== -1 && next < offset; next = text.indexOf("\n", next + 1)) ends.push(next);
    let low = 0;
    for (let high = ends.length; low < high;) {
      const middle = (low + high) >> 1;
      if (ends[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

/** The 1-based line that holds one `offset`. */
export function lineAt(text: string, offset: number): number {
  return lineFinder(text)(offset);
}
