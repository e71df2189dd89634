import { join } from "node:path";
import type { Command, Option } from "commander";
import { didYouMean } from "../base/did_you_mean.ts";
import { messageOf, UserError } from "../base/errors.ts";
import { ancestors, kindOf, relativePosix } from "../base/paths.ts";
import { asList, isMapping, valueAt } from "../base/plain_data.ts";
import { readText } from "../base/text_file.ts";
import { parseYaml, type YamlSource } from "../base/yaml_source.ts";
import { FLAG } from "./flags.ts";

const PATH = ["quarto-smoke", "defaults"];
/** An extension's repository has no `_quarto.yml`, and adding one would make it a project. */
const FILES = [".quarto-smoke.yml", "_quarto.yml", "_quarto.yaml"];

function nearestConfig(folder: string, cwd: string): YamlSource | undefined {
  for (const path of ancestors(folder).flatMap((each) => FILES.map((name) => join(each, name)))) {
    const name = relativePosix(cwd, path);
    const text = kindOf(path) === "file" ? readText(path, name) : "";
    if (/^[ \t]*quarto-smoke:/m.test(text)) return parseYaml(text, name);
    if (text && path.endsWith(FILES[0])) {
      throw new UserError(`Cannot use "${name}": it has no quarto-smoke key`, {
        file: name,
        fix: "Put the flags under `quarto-smoke:` and `defaults:`.",
      });
    }
  }
  return undefined;
}

function parsed(option: Option, value: unknown): unknown {
  if (!option.required) {
    if (typeof value !== "boolean") throw new Error("Give true or false.");
    return option.negate ? !value : value;
  }
  return asList(value).map(String)
    .reduce<unknown>((earlier, text) => option.parseArg?.(text, earlier) ?? text, undefined);
}

/** Gives flags that the command line left out their values from the project's configuration. */
export function applyDefaults(command: Command, folder: string, cwd: string): void {
  const source = nearestConfig(folder, cwd);
  const defaults = valueAt(source?.data, ...PATH) ?? {};
  if (!source) return;
  const refuse = (key: string, why: string, fix: string | undefined): UserError =>
    new UserError(`Cannot use the default "${key}": ${why}`, {
      file: source.file,
      line: source.lineOf([...PATH, key]),
      fix,
    });
  if (!isMapping(defaults)) {
    throw refuse(String(defaults), "it is no mapping", "Write `strict: true`.");
  }
  const known = Object.values(FLAG).map((make) => make().name());
  for (const [key, value] of Object.entries(defaults)) {
    const name = key === "n" ? "workers" : key;
    if (!known.includes(name)) throw refuse(key, "there is no such flag", didYouMean(key, known));
    const option = command.options.find((each) => each.name() === name);
    if (!option || command.getOptionValueSource(option.attributeName()) === "cli") continue;
    try {
      command.setOptionValueWithSource(option.attributeName(), parsed(option, value), "config");
    } catch (error) {
      throw refuse(key, "its value is wrong", messageOf(error));
    }
  }
}
