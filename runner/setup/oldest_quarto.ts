import { rulesOut } from "../base/version_ranges.ts";
import { type Extension, quartoRequired } from "../project/repository_extensions.ts";

/** The last release of each series that quarto-smoke is tested with. */
const RELEASES = ["1.4.557", "1.5.57", "1.6.43", "1.7.33", "1.8.27", "1.9.38"];

/** The first of those that every one of the extensions accepts. */
export async function oldestQuarto(extensions: Extension[]): Promise<string | undefined> {
  const ranges = extensions.flatMap((extension) => quartoRequired(extension) ?? []);
  for (const release of RELEASES) {
    const refusals = await Promise.all(ranges.map((range) => rulesOut(range, release)));
    if (!refusals.includes(true)) return release;
  }
  return undefined;
}
