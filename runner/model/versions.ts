/** One of the several Quartos of a run. */
export interface NamedQuarto {
  /** As `--quarto` gave it. */
  path: string;
  version: string;
  /** Unique in the run: the version, with `#2` after it for a second build of that version. */
  label: string;
}

export function nameUnder(name: string, label: string): string {
  return `${name} [Quarto ${label}]`;
}

/** The name that a test has in a run with one Quarto. */
export function plainName(name: string, label: string | undefined): string {
  return label === undefined ? name : name.slice(0, -nameUnder("", label).length);
}

/** Oldest first. */
export function compareVersions(a: string, b: string): number {
  return a.localeCompare(b, "en", { numeric: true });
}
