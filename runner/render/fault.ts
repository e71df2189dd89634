import { type ErrorContext, UserError } from "../base/errors.ts";
import type { FaultRule } from "../model/result.ts";

/** Work that gave no answer. */
export class Fault extends UserError {
  readonly rule: FaultRule;
  /** The end of what the process printed. */
  printed?: string;

  constructor(rule: FaultRule, message: string, context: ErrorContext & { printed?: string } = {}) {
    super(message, context);
    [this.rule, this.printed] = [rule, context.printed];
  }
}
