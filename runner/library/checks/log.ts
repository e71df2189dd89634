import { tableCheck } from "../table_check.ts";
import type { Pattern, Verify } from "../types.ts";

/** The command succeeds and logs no error. Every test has this unless it expects a failure. */
export const noErrors: Verify = tableCheck("noErrors", true, {}, {});

/** The command succeeds, and logs no error and no warning. */
export const noErrorsOrWarnings: Verify = tableCheck("noErrorsOrWarnings", true, {}, {});

/** The command fails or logs an error. */
export const shouldError: Verify = tableCheck("shouldError", true, {}, {});

/**
 * The log has a matching message at `level`, or with `negate` has none.
 *
 * @example
 * ```ts
 * printsMessage({ level: "INFO", regex: /counted \d+ words/ });
 * ```
 */
export function printsMessage(
  message: { level: "DEBUG" | "INFO" | "WARN" | "ERROR"; regex: Pattern; negate?: boolean },
): Verify {
  return tableCheck("printsMessage", message);
}
