import { metadataOf, type TextKind } from "./names.ts";

const DATA_READERS = "read|csv|json|yaml|toml|xml|cbor";
const READERS = `${DATA_READERS}|image|bibliography|plugin`;
const LITERAL = String.raw`\s*"[^"\n]*"\s*`;

const REACHES_OUT = new RegExp(
  [
    // Reading one file by its literal name is a use that the search for names sees.
    String.raw`(?<![\w-]|set )(?:${READERS}|pdf\.(?:embed|attach))\((?!${LITERAL}[,)])`,
    // A reader that is passed on may be called with anything.
    String.raw`(?:\.map\(|\blet [\w-]+ *=) *(?:${READERS}) *(?:[);]|$)|\b(?:${READERS})\.with\(`,
    String.raw`\w\([^()\n]*?(?<=[(,:] *)(?:${DATA_READERS}) *[,)]|\{ *(?:${DATA_READERS}) *\}`,
    String.raw`(?:#|^[ \t]*|[{;=] *)include[ (](?!${LITERAL}(?![\s+.]*[+.]))`,
    String.raw`(?:#|[{;] *|^[ \t]+)import (?:\(|${LITERAL}[+.])`,
    // A bare name is a module, unless the same text has given it a value.
    String.raw`\bimport ([\w-]+)\b(?<=\blet \1 *=[^]*)`,
    String.raw`"@local/|\beval\(|\bdatetime\.today\b`,
  ].join("|"),
  "m",
);

const RAW_TYPST = /(`{3,})[ \t]*\{=typst\}[^]*?\1|`[^`\n]+`\{=typst\}/g;

/** Whether the Typst in a text reads the clock, or a file whose name it computes. */
export function typstReachesOut(text: string, kind: TextKind): boolean {
  if (kind !== "markdown") return REACHES_OUT.test(text);
  const raw = text.includes("{=typst}") ? text.match(RAW_TYPST) ?? [] : [];
  return [metadataOf(text), ...raw].some((code) => REACHES_OUT.test(code));
}
