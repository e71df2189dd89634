// Pseudo-classes that browsers and quarto-cli's harness accept, and css-select does not.
import type { Element } from "domhandler";

/** An attribute that holds for an element and all inside it. */
function inherited(element: Element | undefined, name: string): string | undefined {
  if (!element?.attribs) return undefined;
  return element.attribs[name]?.toLowerCase() ?? inherited(element.parent as Element, name);
}

function isInLanguage(element: Element, wanted?: string | null): boolean {
  const own = `${inherited(element, "lang")}-`;
  return String(wanted).toLowerCase().split(",")
    .some((each) => own.startsWith(`${each.replace(/["'\s]/g, "")}-`));
}

const EDITABLE = ":is(textarea, input:not([type=checkbox], [type=radio], [type=hidden], " +
  "[type=button], [type=submit], [type=reset], [type=file], [type=image], [type=range], " +
  "[type=color])):not([readonly], [disabled]), [contenteditable]:not([contenteditable=false])";

/** States that only a browser knows, and pseudo-elements in their old spelling, with one colon. */
export const NOT_IN_FILES = [
  ...["focus", "valid", "invalid", "in-range", "out-of-range"],
  ...["before", "after", "first-line", "first-letter"],
];

export const PSEUDO_CLASSES = {
  lang: isInLanguage,
  dir: (element: Element, wanted?: string | null): boolean =>
    (inherited(element, "dir") ?? "ltr") === wanted?.trim().toLowerCase(),
  "read-write": EDITABLE,
  "read-only": `:not(${EDITABLE})`,
  "placeholder-shown": "input[placeholder]:not([value]), textarea[placeholder]:empty",
  default: "[checked], option[selected]",
  indeterminate: "progress:not([value])",
};
