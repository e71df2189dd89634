/** Words in a phrase: enough to be rare, and few enough to survive a cut or a link. */
export const PHRASE_WORDS = 6;

/** A phrase's two hashes, and the offset at which it ends. */
export type PhraseVisitor = (key: number, check: number, end: number) => void;

const GAP = 1;
const ALONE = 2;
const SKIP = 3;

/** For each UTF-16 unit, its lower case or one of the codes above; filled in as they are met. */
const folded = new Uint16Array(0x10000);

export const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;

function fold(code: number): number {
  const letter = String.fromCharCode(code);
  if (UNSPACED.test(letter)) return ALONE;
  if (/\p{M}/u.test(letter)) return SKIP;
  return /\p{L}/u.test(letter) ? letter.normalize("NFD").toLowerCase().charCodeAt(0) : GAP;
}

const KEY_BASE = 0x9e3779b1 | 0;
const CHECK_BASE = 0x85ebca6b | 0;
const KEY_DROP = dropFactor(KEY_BASE);
const CHECK_DROP = dropFactor(CHECK_BASE);

/** What a word has been multiplied by when it leaves a rolling hash. */
function dropFactor(base: number): number {
  return Array.from({ length: PHRASE_WORDS }).reduce<number>((power) => Math.imul(power, base), 1);
}

/** One bit for each key that may matter. Most phrases miss it, which is quicker than missing a Map. */
export type Sieve = Uint8Array;
const SIEVE_SHIFT = 10;

export function sieveOf(keys: Iterable<number>): Sieve {
  const sieve = new Uint8Array(2 ** (32 - SIEVE_SHIFT) / 8);
  for (const key of keys) {
    const bit = (key << 2) >>> SIEVE_SHIFT;
    sieve[bit >> 3] |= 1 << (bit & 7);
  }
  return sieve;
}

/**
 * Visits every run of `PHRASE_WORDS` words, whatever their case, accents, numbers and punctuation.
 * It makes no strings, because it reads the whole of a site.
 */
export function eachPhrase(text: string, visit: PhraseVisitor, sieve?: Sieve): void {
  const recent = new Int32Array(8);
  const { length } = text;
  let words = 0;
  let word = 0;
  let key = 0;
  let check = 0;
  for (let at = 0; at <= length; at++) {
    for (let letter; at < length && (letter = folded[text.charCodeAt(at)]) > SKIP; at++) {
      word = Math.imul(word ^ letter, 0x01000193) || 1;
    }
    const code = at < length ? text.charCodeAt(at) : 0;
    const kind = folded[code] ||= fold(code);
    // A letter that is met for the first time is read again, now that it is known.
    if (kind > SKIP) at--;
    if (kind >= SKIP || (kind === GAP && word === 0)) continue;
    // A character that is a word by itself first ends the word before it, and is then read again.
    const end = word === 0 ? at + 1 : at;
    if (word === 0) word = code;
    else if (kind === ALONE) at--;
    const dropped = recent[(words - PHRASE_WORDS) & 7];
    key = Math.imul(key, KEY_BASE) + word - Math.imul(dropped, KEY_DROP) | 0;
    check = Math.imul(check, CHECK_BASE) + word - Math.imul(dropped, CHECK_DROP) | 0;
    recent[words++ & 7] = word;
    word = 0;
    const mixed = Math.imul(key, KEY_BASE);
    const bit = mixed >>> SIEVE_SHIFT;
    if (words >= PHRASE_WORDS && (!sieve || sieve[bit >> 3] & 1 << (bit & 7))) {
      visit(mixed >> 2, check, end);
    }
  }
}
