import { isMapping, valueAt } from "../../base/plain_data.ts";
import type { YamlSource } from "../../base/yaml_source.ts";
import { noErrors, noErrorsOrWarnings, shouldError } from "../../verify/checks/log_levels.ts";
import { checkNamed } from "../../verify/table.ts";
import { TESTS } from "./place.ts";

/** One key under a format, and the file that holds it. */
export interface SpecEntry {
  source: YamlSource;
  key: string;
  value: unknown;
}

const LOG_RULES = [noErrors, noErrorsOrWarnings, shouldError].map(({ name }) => name);

/** Inherited checks are kept, unless they would contradict this one or share its file. */
function replaces({ key, value }: SpecEntry, inherited: string): boolean {
  if (LOG_RULES.includes(key) && value !== false) return LOG_RULES.includes(inherited);
  const check = checkNamed(key);
  return key === inherited && (value === false || !check || check.hasSnapshots === true);
}

/** The keys under a format, merged from all of a document's layers (outermost first). */
export function entriesOf(layers: YamlSource[], format: string): SpecEntry[] {
  return layers.reduce((inherited: SpecEntry[], source) => {
    const checks = valueAt(source.data, ...TESTS, format);
    if (checks === false) return [];
    const own = Object.entries(isMapping(checks) ? checks : {})
      .map(([key, value]) => ({ source, key, value }));
    const isSwitchOff = ({ key, value }: SpecEntry): boolean =>
      value === false && inherited.some((each) => each.key === key);
    return [
      ...inherited.filter(({ key }) => !own.some((entry) => replaces(entry, key))),
      ...own.filter((entry) => !isSwitchOff(entry)),
    ];
  }, []);
}

/** The formats that the layers list, except those that a nearer layer sets to `false`. */
export function listedFormats(layers: YamlSource[]): string[] {
  const formats = new Set<string>();
  for (const { data } of layers) {
    const spec = valueAt(data, ...TESTS);
    for (const [format, checks] of Object.entries(isMapping(spec) ? spec : {})) {
      if (format !== "run" && !(checks === false && formats.delete(format))) formats.add(format);
    }
  }
  return [...formats];
}
