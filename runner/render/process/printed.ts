import { LIMITS, megabytes } from "../../base/limits.ts";
import { RunError } from "../run_error.ts";

const KEPT_CHARACTERS = 256 * 1024;

export function floodFault(): RunError {
  return new RunError("log-limit", `It printed more than ${megabytes(LIMITS.logBytes)}`, {
    fix: "Look for a loop that prints, or write the bulk to a file.",
  });
}

/** The end of what a process prints, in bounded memory. */
export interface Printed {
  add(text: string): void;
  /** Returns it, and starts afresh. */
  take(): string;
}

export function collectPrinted(onFlood: () => void): Printed {
  let kept = "";
  let total = 0;
  return {
    add(text) {
      kept = (kept + text).slice(-KEPT_CHARACTERS);
      total += text.length;
      if (total > LIMITS.logBytes) onFlood();
    },
    take() {
      // What is kept of a longer text starts anywhere, perhaps in a word or a colour code.
      const text = total > kept.length ? kept.replace(/^.*\n|^\S*\s/, "…\n") : kept;
      [kept, total] = ["", 0];
      return text;
    },
  };
}
