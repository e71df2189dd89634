const MB = 1024 * 1024;

/** Bounds on input, each far above real use. docs/limits.md explains them to users. */
export const LIMITS = {
  /** A document, configuration file or snapshot that is read whole. */
  textFileBytes: 256 * MB,
  frontMatterBytes: 1 * MB,
  yamlBytes: 8 * MB,
  yamlDepth: 100,
  /** Values in one YAML document once its aliases are expanded. */
  yamlValues: 1_000_000,
  /** All entries of one docx, pptx, odt or epub, unpacked. */
  archiveBytes: 256 * MB,
  /** What one render or suite may print. */
  logBytes: 32 * MB,
  /** The tree that is copied for a render that runs code. */
  sandboxBytes: 5 * 1024 * MB,
  sandboxEntries: 200_000,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / MB * 10) / 10} MB`;
}
