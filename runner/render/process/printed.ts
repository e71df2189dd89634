import { LIMITS, megabytes } from "../../base/limits.ts";
import { RunError } from "../run_error.ts";

const KEPT_CHARACTERS = 256 * 1024;

export function tooMuchOutputError(): RunError {
  return new RunError("log-limit", `It printed more than ${megabytes(LIMITS.logBytes)}`, {
    fix: "Look for a loop that prints, or write the bulk to a file.",
  });
}

/** Keeps the last part of what a process prints, so that memory use stays small. */
export interface Printed {
  add(text: string): void;
  /** Returns the text kept so far, and forgets it. */
  take(): string;
}

export function collectPrinted(onTooMuch: () => void): Printed {
  let kept = "";
  let total = 0;
  return {
    add(text) {
      kept = (kept + text).slice(-KEPT_CHARACTERS);
      total += text.length;
      if (total > LIMITS.logBytes) onTooMuch();
    },
    take() {
      // A shortened text may start inside a word or a colour code, so drop its first piece.
      const text = total > kept.length ? kept.replace(/^.*\n|^\S*\s/, "…\n") : kept;
      kept = "";
      total = 0;
      return text;
    },
  };
}
