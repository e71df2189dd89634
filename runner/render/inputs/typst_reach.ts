import { metadataOf, type TextKind } from "./names.ts";

const READERS = "read|csv|json|yaml|toml|xml|cbor|image|bibliography|plugin";
const LITERAL = String.raw`\s*"[^"\n]*"\s*`;

const REACHES_OUT = new RegExp(
  [
    // Reading one file by its literal name is a use that the search for names sees.
    String.raw`(?<![\w-]|set )(?:${READERS}|pdf\.(?:embed|attach))\((?!${LITERAL}[,)])`,
    // A reader that is passed on may be called with anything.
    String.raw`(?:\.map\(|\blet [\w-]+ *=) *(?:${READERS}) *(?:[);]|$)|\b(?:${READERS})\.with\(`,
    String.raw`(?:#|^[ \t]*|[{;=] *)include[ (](?!${LITERAL}(?![\s+.]*[+.]))`,
    String.raw`#import (?:\(|${LITERAL}\+)|\beval\(|\bdatetime\.today\b`,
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
