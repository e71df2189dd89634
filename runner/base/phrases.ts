export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** The first `most` characters, never ending in half of one. */
export function headOf(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most).toWellFormed()}…`;
}

/** The last `most` characters, which is where a log says what went wrong. */
export function tailOf(text: string, most: number): string {
  return text.length <= most ? text : `…${text.slice(-most).toWellFormed()}`;
}
