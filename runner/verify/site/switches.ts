import { didYouMean } from "../../base/did_you_mean.ts";
import { UserError } from "../../base/errors.ts";
import { asList, type DataPath, isMapping, valueAt } from "../../base/plain_data.ts";
import type { Finding } from "../../model/finding.ts";
import type { ProjectConfig } from "../../project/config.ts";
import { type Matcher, pathMatcher } from "../../project/globs.ts";
import { RULES } from "./rules/table.ts";

const KEY = ["quarto-smoke", "rules"];

function refuse(config: ProjectConfig, path: DataPath, message: string, fix: string): never {
  throw new UserError(message, { ...config.locate([...KEY, ...path]), fix });
}

function readSwitch(config: ProjectConfig, rule: string, value: unknown): Matcher {
  if (!Object.hasOwn(RULES, rule)) {
    const fix = didYouMean(rule, Object.keys(RULES)) ??
      "The rules are listed in the manual, under Sites.";
    refuse(config, [rule], `There is no rule named "${rule}"`, fix);
  }
  if (value === "off" || value === false) return () => true;
  if (value === "on" || value === true) return () => false;
  const paths = isMapping(value) && Object.keys(value).join() === "ignore"
    ? asList(value.ignore)
    : [];
  if (paths.length === 0 || !paths.every((path) => typeof path === "string" && path)) {
    const fix = "Write `off`, or `ignore:` with a list of paths or globs.";
    refuse(config, [rule], `Cannot read the setting of "${rule}"`, fix);
  }
  const matchers = paths.map((path) => pathMatcher("", String(path)));
  return (path) => matchers.some((matches) => matches(path));
}

/** Whether `quarto-smoke.rules` switches a finding off. Throws a `UserError` on a bad setting. */
export function readSwitches(config: ProjectConfig): (finding: Finding) => boolean {
  const rules = valueAt(config.data, ...KEY) ?? {};
  if (!isMapping(rules)) {
    const fix = "Write one line for each rule, such as `page-orphaned: off`.";
    refuse(config, [], "`quarto-smoke.rules` is not a mapping", fix);
  }
  const switches = new Map(
    Object.entries(rules).map(([rule, value]) => [rule, readSwitch(config, rule, value)]),
  );
  return ({ rule, page = "" }) => switches.get(rule)?.(page) ?? false;
}
