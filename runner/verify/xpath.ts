import fontoxpath from "fontoxpath";
import { Document, Element, Node, parseXmlDocument, serializeToWellFormedString } from "slimdom";
import { messageOf, UserError } from "../base/errors.ts";
import { count } from "../base/phrases.ts";
import type { Problem } from "./check.ts";
import { firstFew, shorten } from "./excerpt.ts";
import type { NamedText } from "./output_file.ts";
import type { Condition } from "./values.ts";

type Select = (xpath: string) => unknown[];

export function parseXml({ name, text }: NamedText): Document {
  try {
    return parseXmlDocument(text);
  } catch (error) {
    throw new UserError(`Cannot read ${name} as XML: ${messageOf(error).split("\n")[0]}`);
  }
}

function evaluate(
  xpath: string,
  document: Document,
  resolve: (prefix: string) => string | null,
): unknown[] {
  const { evaluateXPath } = fontoxpath;
  const options = { namespaceResolver: resolve };
  return evaluateXPath(xpath, document, null, null, evaluateXPath.ALL_RESULTS_TYPE, options);
}

/** Evaluates XPaths with the prefixes that the document declares, on its root or deeper. */
export function selectorFor(document: Document): Select {
  const resolve = (prefix: string): string | null =>
    document.lookupNamespaceURI(prefix || null) ??
      (prefix === "" ? null : document.getElementsByTagName("*")
        .map((element) => element.lookupNamespaceURI(prefix)).find(Boolean) ?? null);
  return (xpath) => evaluate(xpath, document, resolve);
}

function reasonOf(error: unknown): string {
  const reason = /\b[A-Z]{4}\d{4}[:,] (.*)/.exec(messageOf(error))?.[1] ?? messageOf(error);
  return shorten(reason.replace(/(Failed to parse script)\. Expected.*/, "it does not parse"));
}

/** Why an XPath cannot be used on any document, if it cannot. */
export function xpathError(xpath: string): string | undefined {
  try {
    evaluate(xpath, new Document(), (prefix) => prefix ? `urn:${prefix}` : null);
  } catch (error) {
    if (xpath.trim() === "") return "it is empty";
    if (/XPST\d{4}/.test(messageOf(error))) return reasonOf(error);
  }
  return undefined;
}

function describe(item: unknown): string {
  if (!(item instanceof Element)) {
    return shorten(String(item instanceof Node ? item.textContent : item));
  }
  return shorten(
    serializeToWellFormedString(item).replace(/ xmlns(:\w+)?="[^"]*"/g, "").replace(/\s+/g, " "),
    240,
  );
}

/** For an XPath that matches nothing: its longest prefix that does, and what that matches. */
function nearestNodes(xpath: string, select: Select): string | undefined {
  for (const { index } of [...xpath.matchAll(/(?<=[^/])[/[]|\s*!?[=<>]/g)].reverse()) {
    const start = xpath.slice(0, index);
    try {
      const found = select(start);
      if (found.length > 0) return `${start} gives:\n${firstFew(found.map(describe))}`;
    } catch {
      // The cut fell inside a bracket or a string; a shorter beginning may still parse.
    }
  }
  return undefined;
}

export function unmetXpaths(conditions: Condition[], xml: NamedText): Problem[] {
  const select = selectorFor(parseXml(xml));
  return conditions.flatMap(({ item, wanted, path }): Problem[] => {
    let results: unknown[];
    try {
      results = select(item);
    } catch (error) {
      return [{
        id: "bad-xpath",
        subject: item,
        path,
        message: `Cannot evaluate ${item} in ${xml.name}: ${reasonOf(error)}`,
      }];
    }
    // A comparison always gives a result, so `false` and 0 must count as no match.
    const found = results.filter((result) => result !== false && result !== 0);
    if (wanted === found.length > 0) return [];
    if (wanted) {
      const outcome = results.length > 0 ? `it comes to ${results[0]}` : "nothing matches";
      const message = `Expected ${item} in ${xml.name}, but ${outcome}`;
      return [{ id: "no-node", subject: item, path, message, detail: nearestNodes(item, select) }];
    }
    const message = `Expected no ${item} in ${xml.name}, but found ${
      count(found.length, "result")
    }`;
    return [{
      id: "unwanted-node",
      subject: item,
      path,
      message,
      detail: firstFew(found.map(describe)),
    }];
  });
}
