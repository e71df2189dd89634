import { compile } from "css-select";
import { parse, type Selector, SelectorType } from "css-what";
import { messageOf } from "../base/errors.ts";
import { NOT_IN_FILES, PSEUDO_CLASSES } from "./pseudo_classes.ts";

/** A selector may not start with a combinator, as in `querySelector`. */
export const OPTIONS = { relativeSelector: false, pseudos: PSEUDO_CLASSES };

/** CSS closes a quoted attribute value that the selector's end cuts off; css-select does not. */
export function closed(selector: string): string {
  const cut = /^(?:[^"'[]|\[(?:[^"'\]]|"[^"]*"|'[^']*')*\])*\[[^"'\]]+(["'])(?:(?!\1).)+(\1?)$/;
  const [whole, quote, end] = cut.exec(selector) ?? [];
  return whole ? `${selector}${end ? "" : quote}]` : selector;
}

const NOTHING: Selector = {
  type: SelectorType.Pseudo,
  name: "not",
  data: [[{ type: SelectorType.Universal, namespace: null }]],
};

/** A selector as css-select can take it, and those of its parts that nothing in a file matches. */
export function readSelector(selector: string): { tokens: Selector[][]; unmatchable: string[] } {
  const unmatchable: string[] = [];
  const adapt = (token: Selector): Selector => {
    const isElement = token.type === "pseudo-element";
    if (isElement || token.type === "pseudo" && NOT_IN_FILES.includes(token.name)) {
      unmatchable.push(`${isElement ? "::" : ":"}${token.name}`);
      return NOTHING;
    }
    if (token.type === "pseudo" && Array.isArray(token.data)) {
      return { ...token, data: token.data.map((tokens) => tokens.map(adapt)) };
    }
    // Names are compared without their namespace, which is what `*|a` asks for.
    const isAnywhere = "namespace" in token && (token.namespace === "*" || token.namespace === "");
    return isAnywhere ? { ...token, namespace: null } : token;
  };
  return { tokens: parse(closed(selector)).map((tokens) => tokens.map(adapt)), unmatchable };
}

/** Why a selector cannot be used, if it cannot. */
export function selectorError(selector: string): string | undefined {
  if (selector.trim() === "") return "it is empty";
  // css-select lets these two pass, which no browser does.
  const bare = closed(selector).replace(/\\.|"[^"]*"|'[^']*'/g, "x").replace(/\[[^\]]*\]/g, "[]");
  if (/[>+~]\s*$/.test(bare)) return "it ends in a combinator";
  if (/[.#](?![\w\-\u0080-\uffff])/.test(bare)) return "a name must follow each . and #";
  try {
    compile(readSelector(selector).tokens, OPTIONS);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
