const UNREADABLE = ["ENOENT", "ENOTDIR", "EACCES", "EPERM", "ELOOP"];

/** Throws `error` again, unless it says that a file is missing or that we may not read it. */
export function ignoreUnreadable(error: unknown): undefined {
  if (!UNREADABLE.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
}

/** What `work` returns, or nothing if it needs a file that is missing or that we may not read. */
export function unlessUnreadable<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    return ignoreUnreadable(error);
  }
}
