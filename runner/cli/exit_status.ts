/** The exit statuses. Outside scripts rely on them. */
export const EXIT = {
  passed: 0,
  /** A test failed, an invalid spec included. */
  failed: 1,
  /** A wrong call, an unusable set-up, or nothing to run. */
  unusable: 2,
  interrupted: 130,
} as const;
