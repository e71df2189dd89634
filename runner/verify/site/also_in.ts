import type { SiteOutput } from "./output/read_output.ts";

const MOST_PLACES = 5;

/** The detail of a fault that stands for several: the files beside the first one's. */
export function alsoIn({ nameOf }: SiteOutput, places: { path: string }[]): string | undefined {
  const others = [...new Set(places.map(({ path }) => path))].slice(1);
  const more = others.length > MOST_PLACES ? [`and ${others.length - MOST_PLACES} more`] : [];
  const also = [...others.slice(0, MOST_PLACES).map(nameOf), ...more];
  return also.length > 0 ? `Also: ${also.join(", ")}` : undefined;
}
