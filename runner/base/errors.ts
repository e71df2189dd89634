export interface ErrorContext {
  file?: string;
  line?: number;
  fix?: string;
}

/**
 * An error that the user can fix, shown without a stack trace. If it is thrown while a test is read
 * or run, that test fails. Anywhere else, the program exits with status 2.
 */
export class UserError extends Error {
  readonly file?: string;
  readonly line?: number;
  readonly fix?: string;

  constructor(message: string, context: ErrorContext = {}) {
    super(message);
    this.file = context.file;
    this.line = context.line;
    this.fix = context.fix;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What `work` returns, or nothing if it throws. */
export function orNothing<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** What `work` returns, or nothing if it throws a `UserError`. Any other error is a bug of ours. */
export function unlessUserError<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}
