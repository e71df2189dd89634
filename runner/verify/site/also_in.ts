import type { SiteOutput } from "./output/read_output.ts";

const MOST_PLACES = 5;

/** The detail of a violation that is in several files: it lists all but the first. */
export function alsoIn({ nameOf }: SiteOutput, places: { path: string }[]): string | undefined {
  const others = [...new Set(places.map(({ path }) => path))].slice(1);
  const more = others.length > MOST_PLACES ? [`and ${others.length - MOST_PLACES} more`] : [];
  const also = [...others.slice(0, MOST_PLACES).map(nameOf), ...more];
  return also.length > 0 ? `Also: ${also.join(", ")}` : undefined;
}
