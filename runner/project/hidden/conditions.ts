import { closest } from "../../base/did_you_mean.ts";
import type { Element } from "../../document/element.ts";
import { profileNames } from "../profiles.ts";

/** A part of a condition that Quarto does not read as its author meant. */
export interface ConditionMistake {
  /** As in a finding. */
  id: string;
  subject: string;
  message: string;
  fix: string;
}

/** When the author meant an element to be shown. Mistakes are read as they were meant. */
export interface ShowCondition {
  /** Absent if the element has neither class, nor a misspelling of one. */
  behavior?: "content-visible" | "content-hidden";
  /** Such as `when-profile`, with its values. Each key must match one of its values. */
  tests: Map<string, string[]>;
  mistakes: ConditionMistake[];
}

function unknownWord(written: string, meant: string): ConditionMistake {
  const message = `Quarto does not know \`${written}\``;
  return { id: "unknown-word", subject: written, message, fix: `Write \`${meant}\`.` };
}

const BEHAVIORS = ["content-visible", "content-hidden"] as const;
const KEYS = ["profile", "meta", "format"].flatMap((what) => [`when-${what}`, `unless-${what}`]);
/** Quarto acts on only the first special class of a div, so these hide a later condition. */
const SPECIAL_CLASS = /^(callout(-(note|tip|warning|caution|important))?|panel-tabset)$/;
const IGNORED_ON = ["heading", "image", "link", "code span"];

/** A quick first test. It is true of every text with a condition, even a misspelt one. */
export function mayHaveConditions(text: string): boolean {
  return /content.?(?:hid|vis)|(?:profile|meta)s? ?=/i.test(text);
}

/** The key that was probably meant: `when-profile` for `when-profle` or `if-profile`. */
function keyMeant(key: string): string | undefined {
  const [, word, what] = /^(?:data-)?(\w+[-_])?(profile|meta|format)/i.exec(key) ?? [];
  const guessed = what && `${/^(un|not|ex)/i.test(word) ? "unless" : "when"}-${what.toLowerCase()}`;
  return KEYS.includes(key) ? key : closest(key, KEYS) ?? guessed;
}

function behaviorOf(
  { classes, bare }: Element,
  mistakes: ConditionMistake[],
): ShowCondition["behavior"] {
  const exact = BEHAVIORS.find((name) => classes.includes(name));
  if (exact) return exact;
  for (const written of [...classes.map((name) => `.${name}`), ...bare]) {
    const hint = /^\.?(?:content.?)?(?:(hid(?:e|den))|visible|show)(?:.?content)?$/i.exec(written);
    const meant = hint ? BEHAVIORS[hint[1] ? 1 : 0] : closest(written, BEHAVIORS);
    if (!meant) continue;
    mistakes.push(unknownWord(written, `.${meant}`));
    return meant as ShowCondition["behavior"];
  }
  const message = "A condition does nothing without a class that says what it is for";
  const fix = "Add `.content-visible` or `.content-hidden`.";
  mistakes.push({ id: "no-class", subject: "class", message, fix });
}

function placementMistakes(
  { kind, classes, mistake }: Element,
  { tests }: ShowCondition,
): ConditionMistake[] {
  const first = classes.find((name) => SPECIAL_CLASS.test(name) || name.startsWith("content-"));
  const [repeated] = [...tests].find(([, values]) => values.length > 1) ?? [];
  const mistakes: ConditionMistake[] = [];
  if (IGNORED_ON.includes(kind)) {
    const message = `Quarto ignores a condition on ${kind === "image" ? "an" : "a"} ${kind}`;
    const wrapper = kind === "heading" ? "div around the section" : "span around it";
    const fix = `Move the condition to a ${wrapper}.`;
    mistakes.push({ id: "wrong-element", subject: kind, message, fix });
  }
  if (kind === "div" && SPECIAL_CLASS.test(first ?? "")) {
    const message = `Quarto ignores a condition that comes after \`.${first}\``;
    const fix = "Move the condition to a div of its own, around this one.";
    mistakes.push({ id: "after-class", subject: `.${first}`, message, fix });
  }
  if (mistake === "joined") {
    const message = "Quarto reads a `:::` that touches the paragraph above as text";
    const fix = "Put a blank line before it.";
    mistakes.push({ id: "no-blank-line", subject: ":::", message, fix });
  }
  if (repeated && (kind === "span" || kind === "code block")) {
    const message = `On a ${kind}, Quarto reads only one value of \`${repeated}\``;
    const fix = `Use a div, and repeat \`${repeated}\` there for each value.`;
    mistakes.push({ id: "repeated-key", subject: `${kind}, ${repeated}`, message, fix });
  }
  return mistakes;
}

/** Reads an element's condition as it was meant, if it has one. */
export function conditionOf(element: Element): ShowCondition | undefined {
  const hasClass = BEHAVIORS.some((name) => element.classes.includes(name));
  const isCell = element.kind === "cell";
  const isConditionKey = (key: string): boolean => KEYS.includes(key) && !key.endsWith("format");
  if (!hasClass && (isCell || !element.pairs.some(([key]) => isConditionKey(key)))) {
    return undefined;
  }
  const mistakes: ConditionMistake[] = [];
  const condition: ShowCondition = {
    behavior: behaviorOf(element, mistakes),
    tests: new Map(),
    mistakes,
  };
  for (const word of element.bare.filter((word) => KEYS.includes(word))) {
    const message = `\`${word}\` has no value`;
    mistakes.push({ id: "no-value", subject: word, message, fix: `Write \`${word}="…"\`.` });
    condition.behavior = undefined;
  }
  for (const [written, value] of element.pairs) {
    const key = isCell ? KEYS.find((each) => each === written) : keyMeant(written);
    if (!key) continue;
    if (key !== written) mistakes.push(unknownWord(written, key));
    const values = key.endsWith("profile") ? profileNames(value.replace(/[|;[\]]/g, " ")) : [value];
    if (values.length > 1) {
      const fix = `Write \`${values.map((each) => `${key}="${each}"`).join(" ")}\`.`;
      const message = `Quarto reads "${value}" as the name of one profile`;
      mistakes.push({ id: "several-profiles", subject: value, message, fix });
    }
    condition.tests.set(key, [...condition.tests.get(key) ?? [], ...values]);
  }
  mistakes.push(...placementMistakes(element, condition));
  return condition;
}

export function profilesIn({ tests }: ShowCondition): string[] {
  return [...tests].flatMap(([key, values]) => key.endsWith("profile") ? values : []);
}
