import { didYouMean } from "../../base/did_you_mean.ts";
import { UserError } from "../../base/errors.ts";
import { asList, type DataPath, isMapping, valueAt } from "../../base/plain_data.ts";
import type { Finding, Severity } from "../../model/finding.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { pathMatcher } from "../../project/globs.ts";
import { RULES } from "./rules/table.ts";

const KEY = ["quarto-smoke", "rules"];

type Level = Severity | "off";
/** The level for a page; none where the rule's own applies. */
type Switch = (page: string) => Level | undefined;

const LEVELS = new Map<unknown, Level | undefined>([
  ["error", "error"],
  ["warning", "warning"],
  ["off", "off"],
  [false, "off"],
  ["on", undefined],
  [true, undefined],
]);

function refuse(config: ProjectConfig, path: DataPath, message: string, fix: string): never {
  throw new UserError(message, { ...config.locate([...KEY, ...path]), fix });
}

function readSwitch(config: ProjectConfig, rule: string, value: unknown): Switch {
  if (!Object.hasOwn(RULES, rule)) {
    const fix = didYouMean(rule, Object.keys(RULES)) ??
      "The rules are listed in the manual, under Sites.";
    refuse(config, [rule], `There is no rule named "${rule}"`, fix);
  }
  const { severity = "on", ignore, ...others } = isMapping(value) ? value : { severity: value };
  const paths = asList(ignore);
  const isSound = value !== null && LEVELS.has(severity) && Object.keys(others).length === 0 &&
    paths.every((path) => typeof path === "string" && path) &&
    (!isMapping(value) || "severity" in value || paths.length > 0);
  if (!isSound) {
    const fix = "Write `error`, `warning` or `off`; or `ignore:` with a list of paths or globs, " +
      "and `severity:` beside it if you like.";
    refuse(config, [rule], `Cannot read the setting of "${rule}"`, fix);
  }
  const matchers = paths.map((path) => pathMatcher("", String(path)));
  return (path) => matchers.some((matches) => matches(path)) ? "off" : LEVELS.get(severity);
}

/**
 * Returns a function that gives a finding's level under `quarto-smoke.rules`. Throws a `UserError`
 * on a bad setting.
 */
export function readSwitches(config: ProjectConfig): (finding: Finding) => Level {
  const rules = valueAt(config.data, ...KEY) ?? {};
  if (!isMapping(rules)) {
    const fix = "Write one line for each rule, such as `page-orphaned: off`.";
    refuse(config, [], "`quarto-smoke.rules` is not a mapping", fix);
  }
  const switches = new Map(
    Object.entries(rules).map(([rule, value]) => [rule, readSwitch(config, rule, value)]),
  );
  return ({ rule, page = "", severity }) => switches.get(rule)?.(page) ?? severity;
}
