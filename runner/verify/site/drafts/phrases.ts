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

/**
 * Visits every run of `PHRASE_WORDS` words, whatever their case, accents, numbers and punctuation.
 * It makes no strings, because it reads the whole of a site.
 */
export function eachPhrase(text: string, visit: PhraseVisitor): void {
  const recent = new Int32Array(8);
  let words = 0;
  let word = 0;
  const endWord = (end: number): void => {
    recent[words++ & 7] = word;
    word = 0;
    if (words < PHRASE_WORDS) return;
    let key = 0;
    let check = 0;
    for (let at = words - PHRASE_WORDS; at < words; at++) {
      key = Math.imul(key ^ recent[at & 7], 0x9e3779b1) ^ (key >>> 15);
      check = Math.imul(check, 0x85ebca6b) + recent[at & 7] | 0;
    }
    visit(key >> 2, check, end);
  };
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const kind = folded[code] ||= fold(code);
    if (kind > SKIP) word = Math.imul(word ^ kind, 0x01000193) || 1;
    else if (kind !== SKIP && word !== 0) endWord(at);
    if (kind === ALONE) {
      word = code;
      endWord(at + 1);
    }
  }
  if (word !== 0) endWord(text.length);
}
