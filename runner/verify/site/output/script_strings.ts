/** Stands for the part of a string that a script computes. */
export const COMPUTED = "\0";

const TOKEN = new RegExp(
  [
    /\/\/.*|\/\*[^]*?\*\//,
    // A slash starts a regular expression only where a value can start.
    /\/(?<=(?:[(,=:[!&|?{};>]|\breturn)\s*\/)(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//,
    /"[^"\\\n]*(?:\\[^][^"\\\n]*)*"/,
    /'[^'\\\n]*(?:\\[^][^'\\\n]*)*'/,
    /`[^`\\]*(?:\\[^][^`\\]*)*`/,
  ].map(({ source }) => source).join("|"),
  "g",
);
const ESCAPE = /\\(?:u\{([\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|([^]))/gi;
const ESCAPED: Record<string, string> = { n: "\n", r: "\r", t: "\t", "\n": "" };
/** What stands between two strings that are added up: `+`, or `+ year +`. */
const BETWEEN_PARTS = /^\s*\+(?:([^;,\n]{1,200})\+)?\s*$/;

function unescaped(text: string): string {
  return text.replace(ESCAPE, (_, long, short, byte, letter) => {
    const hex = long ?? short ?? byte;
    return hex ? String.fromCodePoint(parseInt(hex, 16)) : ESCAPED[letter] ?? letter;
  });
}

/**
 * The strings in JavaScript or JSON, outside its comments. Those that are added up are also given as
 * one, so `"years/" + year + ".csv"` gives "years/", then `COMPUTED`, then ".csv".
 */
export function scriptStrings(script: string): string[] {
  const strings: string[] = [];
  let sum: string | undefined;
  let end = 0;
  const goesOn = (): boolean => /^\s*\+/.test(script.slice(end, end + 20));
  const endSum = (): void => {
    const whole = goesOn() ? sum + COMPUTED : sum;
    if (sum !== undefined && whole !== strings.at(-1)) strings.push(whole!);
  };
  for (const { 0: token, index } of script.matchAll(TOKEN)) {
    if (token[0] === "/") continue;
    const isTemplate = token[0] === "`";
    const written = token.slice(1, -1);
    const text = unescaped(isTemplate ? written.replace(/\$\{[^}]*\}/g, COMPUTED) : written);
    const between = script.slice(end, index);
    const added = sum === undefined ? null : BETWEEN_PARTS.exec(between);
    if (added) sum += (added[1] ? COMPUTED : "") + text;
    else {
      endSum();
      sum = between.trimEnd().endsWith("+") ? COMPUTED + text : text;
    }
    if (isTemplate) { for (const inner of scriptStrings(written)) strings.push(inner); }
    end = index + token.length;
    // A folder that starts a sum says less than the sum does.
    if (!text.endsWith("/") || !goesOn()) strings.push(text);
  }
  endSum();
  return strings;
}
