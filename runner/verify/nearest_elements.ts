import { parse, type Selector, stringify } from "css-what";
import { closest } from "../base/did_you_mean.ts";
import { count } from "../base/phrases.ts";
import { firstFew } from "./excerpt.ts";
import { describe, type HtmlPage } from "./html.ts";
import { closed, selectorError } from "./selector_syntax.ts";

/** The selector with one class or id respelt as the page spells it. */
function respellings(tokens: Selector[], page: HtmlPage): Selector[][] {
  return tokens.flatMap((token, index) => {
    if (token.type !== "attribute" || !["class", "id"].includes(token.name)) return [];
    const known = page.select(`[${token.name}]`)
      .flatMap((element) => element.attribs[token.name].split(/\s+/));
    const value = closest(token.value, new Set(known));
    return value && value !== token.value ? [tokens.with(index, { ...token, value })] : [];
  });
}

/** Ever looser selectors: one part left out, then shorter and shorter beginnings and ends. */
function loosenings(tokens: Selector[]): Selector[][] {
  const cuts = tokens.map((_, index) => tokens.length - 1 - index);
  return [
    ...cuts.map((cut) => tokens.toSpliced(cut, 1)),
    ...cuts.flatMap((kept) => [tokens.slice(0, kept), tokens.slice(tokens.length - kept)]),
  ];
}

/** For a selector that matches nothing: the nearest selector that does, and what it matches. */
export function nearestElements(selector: string, page: HtmlPage): string | undefined {
  const [tokens] = parse(closed(selector));
  for (const candidate of [...respellings(tokens, page), ...loosenings(tokens)]) {
    const looser = stringify([candidate]).trim().replace(/\s+/g, " ");
    const found = selectorError(looser) ? [] : page.select(looser);
    if (found.length === 0) continue;
    const elements = count(found.length, "element");
    return `The nearest selector that matches is "${looser}", with ${elements}:\n${
      firstFew(found.map(describe))
    }`;
  }
  return undefined;
}
