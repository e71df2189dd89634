/** Quotes one argument for a POSIX shell, if it needs that. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Quotes one argument for PowerShell, if it needs that. */
export function powerShellWord(word: string): string {
  // PowerShell would drop a bare `--`, and turn `0x10` or `1kb` into a number.
  const isPlain = /^[\w+=:./\\-]+$/.test(word) && !/^(?:--$|[+-]?\.?\d)/.test(word);
  return isPlain ? word : `'${word.replace(/['\u2018-\u201b]/g, "$&$&")}'`;
}
