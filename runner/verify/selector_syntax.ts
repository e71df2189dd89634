import { compile } from "css-select";
import { messageOf } from "../base/errors.ts";

/** A selector may not start with a combinator, as in `querySelector`. */
export const OPTIONS = { relativeSelector: false };

/** CSS closes a quoted attribute value that the selector's end cuts off; css-select does not. */
export function closed(selector: string): string {
  const cut = /^(?:[^"'[]|\[(?:[^"'\]]|"[^"]*"|'[^']*')*\])*\[[^"'\]]+(["'])(?:(?!\1).)+(\1?)$/;
  const [whole, quote, end] = cut.exec(selector) ?? [];
  return whole ? `${selector}${end ? "" : quote}]` : selector;
}

/** Why a selector cannot be used, if it cannot. */
export function selectorFault(selector: string): string | undefined {
  if (selector.trim() === "") return "it is empty";
  // css-select lets these two pass, which no browser does.
  const bare = closed(selector).replace(/\\.|"[^"]*"|'[^']*'/g, "x").replace(/\[[^\]]*\]/g, "[]");
  if (/[>+~]\s*$/.test(bare)) return "it ends in a combinator";
  if (/[.#](?![\w\-\u0080-\uffff])/.test(bare)) return "a name must follow each . and #";
  try {
    compile(closed(selector), OPTIONS);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
