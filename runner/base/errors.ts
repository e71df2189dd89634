export interface ErrorContext {
  file?: string;
  line?: number;
  fix?: string;
}

/**
 * A fault that the user can mend, shown without a stack trace. Thrown while a test is read or
 * run, it fails that test; thrown anywhere else, it ends the program with status 2.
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
