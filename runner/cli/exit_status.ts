/** The exit statuses. Outside scripts rely on them. */
export const EXIT = {
  passed: 0,
  /** A test failed, or its spec is invalid. */
  failed: 1,
  /** The command line is wrong, the set-up cannot be used, or there is nothing to run. */
  unusable: 2,
  interrupted: 130,
} as const;
