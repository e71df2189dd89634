import type { SiteOutput } from "./output/read_output.ts";
import type { Violation } from "./rule.ts";

/** One place where the output reveals a draft or hidden content. */
export interface Disclosure {
  rule: string;
  /** As in a finding. Without a subject, the page is the subject. */
  id?: string;
  subject?: string;
  /** In the output. */
  path: string;
  line?: number;
  /** The start of the message, as in "The search index has it". */
  what: string;
  /** Set when a fresh render would repeat it. */
  fix?: string;
  isMinor?: boolean;
}

const MOST_PLACES = 5;

/** The detail of a violation that is in several files: it lists all but the first. */
export function alsoIn({ nameOf }: SiteOutput, places: { path: string }[]): string | undefined {
  const others = [...new Set(places.map(({ path }) => path))].slice(1);
  const more = others.length > MOST_PLACES ? [`and ${others.length - MOST_PLACES} more`] : [];
  const also = [...others.slice(0, MOST_PLACES).map(nameOf), ...more];
  return also.length > 0 ? `Also: ${also.join(", ")}` : undefined;
}

/** One violation, without its fix, for all the places that reveal something of `page`. */
export function disclosed(
  output: SiteOutput,
  places: Omit<Disclosure, "fix">[],
  page: string,
  cause: string,
): Violation {
  const [{ rule, id, subject = page, path, line, what, isMinor }] = places;
  const message = `${what}, but ${cause}`;
  const place = { page, file: output.nameOf(path), line };
  return { rule, id, subject, isMinor, message, cause, ...place, detail: alsoIn(output, places) };
}
