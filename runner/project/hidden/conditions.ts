import { closest } from "../../base/did_you_mean.ts";
import type { Element } from "../../document/element.ts";
import { profileNames } from "../profiles.ts";

/** Something written that Quarto does not read as it was meant. */
export interface Slip {
  /** As in a finding. */
  id: string;
  subject: string;
  message: string;
  fix: string;
}

/** When an element was meant to be shown. */
export interface ShowCondition {
  /** Absent when the class is missing, and no other hints at it. */
  behavior?: "content-visible" | "content-hidden";
  /** Every key must hold, for any one of its values. */
  tests: Map<string, string[]>;
  slips: Slip[];
}

function unknownWord(written: string, meant: string): Slip {
  const message = `Quarto does not know \`${written}\``;
  return { id: "unknown-word", subject: written, message, fix: `Write \`${meant}\`.` };
}

const BEHAVIORS = ["content-visible", "content-hidden"] as const;
const KEYS = ["profile", "meta", "format"].flatMap((what) => [`when-${what}`, `unless-${what}`]);
/** Quarto gives a div to the first of its classes that has a meaning of its own. */
const TAKES_THE_DIV = /^(callout(-(note|tip|warning|caution|important))?|panel-tabset)$/;
const IGNORED_ON = ["heading", "image", "link", "code span"];

/** A quick test that lets through every text with a condition, however it is misspelt. */
export function mayHaveConditions(text: string): boolean {
  return /content.?(?:hid|vis)|(?:profile|meta)s? ?=/i.test(text);
}

function keyMeant(key: string): string | undefined {
  const [, word, what] = /^(?:data-)?(\w+[-_])?(profile|meta|format)/i.exec(key) ?? [];
  const worded = what && `${/^(un|not|ex)/i.test(word) ? "unless" : "when"}-${what.toLowerCase()}`;
  return KEYS.includes(key) ? key : closest(key, KEYS) ?? worded;
}

function behaviorOf({ classes, bare }: Element, slips: Slip[]): ShowCondition["behavior"] {
  const exact = BEHAVIORS.find((name) => classes.includes(name));
  if (exact) return exact;
  for (const written of [...classes.map((name) => `.${name}`), ...bare]) {
    const hint = /^\.?(?:content.?)?(?:(hid(?:e|den))|visible|show)(?:.?content)?$/i.exec(written);
    const meant = hint ? BEHAVIORS[hint[1] ? 1 : 0] : closest(written, BEHAVIORS);
    if (!meant) continue;
    slips.push(unknownWord(written, `.${meant}`));
    return meant as ShowCondition["behavior"];
  }
  const message = "A condition does nothing without a class that says what it is for";
  const fix = "Add `.content-visible` or `.content-hidden`.";
  slips.push({ id: "no-class", subject: "class", message, fix });
}

function placementSlips({ kind, classes, mistake }: Element, { tests }: ShowCondition): Slip[] {
  const first = classes.find((name) => TAKES_THE_DIV.test(name) || name.startsWith("content-"));
  const [repeated] = [...tests].find(([, values]) => values.length > 1) ?? [];
  const slips: Slip[] = [];
  if (IGNORED_ON.includes(kind)) {
    const message = `Quarto ignores a condition on ${kind === "image" ? "an" : "a"} ${kind}`;
    const wrapper = kind === "heading" ? "div around the section" : "span around it";
    const fix = `Move the condition to a ${wrapper}.`;
    slips.push({ id: "wrong-element", subject: kind, message, fix });
  }
  if (kind === "div" && TAKES_THE_DIV.test(first ?? "")) {
    const message = `Quarto ignores a condition that comes after \`.${first}\``;
    const fix = "Move the condition to a div of its own, around this one.";
    slips.push({ id: "after-class", subject: `.${first}`, message, fix });
  }
  if (mistake === "joined") {
    const message = "Quarto reads a `:::` that touches the paragraph above as text";
    const fix = "Put a blank line before it.";
    slips.push({ id: "no-blank-line", subject: ":::", message, fix });
  }
  if (repeated && (kind === "span" || kind === "code block")) {
    const message = `On a ${kind}, Quarto reads only one value of \`${repeated}\``;
    const fix = `Use a div, and repeat \`${repeated}\` there for each value.`;
    slips.push({ id: "repeated-key", subject: `${kind}, ${repeated}`, message, fix });
  }
  return slips;
}

/** Reads an element's condition as it was meant, if it has one. */
export function conditionOf(element: Element): ShowCondition | undefined {
  const hasClass = BEHAVIORS.some((name) => element.classes.includes(name));
  const isCell = element.kind === "cell";
  const isMeant = (key: string): boolean => KEYS.includes(key) && !key.endsWith("format");
  if (!hasClass && (isCell || !element.pairs.some(([key]) => isMeant(key)))) return undefined;
  const slips: Slip[] = [];
  const condition: ShowCondition = {
    behavior: behaviorOf(element, slips),
    tests: new Map(),
    slips,
  };
  for (const word of element.bare.filter((word) => KEYS.includes(word))) {
    const message = `\`${word}\` has no value`;
    slips.push({ id: "no-value", subject: word, message, fix: `Write \`${word}="…"\`.` });
    condition.behavior = undefined;
  }
  for (const [written, value] of element.pairs) {
    const key = isCell ? KEYS.find((each) => each === written) : keyMeant(written);
    if (!key) continue;
    if (key !== written) slips.push(unknownWord(written, key));
    const values = key.endsWith("profile") ? profileNames(value.replace(/[|;[\]]/g, " ")) : [value];
    if (values.length > 1) {
      const fix = `Write \`${values.map((each) => `${key}="${each}"`).join(" ")}\`.`;
      const message = `Quarto reads "${value}" as the name of one profile`;
      slips.push({ id: "several-profiles", subject: value, message, fix });
    }
    condition.tests.set(key, [...condition.tests.get(key) ?? [], ...values]);
  }
  slips.push(...placementSlips(element, condition));
  return condition;
}

export function profilesIn({ tests }: ShowCondition): string[] {
  return [...tests].flatMap(([key, values]) => key.endsWith("profile") ? values : []);
}
