import { join, resolve } from "node:path";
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
/** The paths in these flags are relative to the file that sets them, not to the caller. */
const PATH_FLAGS = ["baseline", "output-dir", "suite-deno", "suite-import-map"];

function configsIn(folder: string, cwd: string): YamlSource[] {
  return FILES.flatMap((file) => {
    const path = join(folder, file);
    const name = relativePosix(cwd, path);
    const text = kindOf(path) === "file" ? readText(path, name) : "";
    const source = /^[ \t]*quarto-smoke:/m.test(text) ? parseYaml(text, name) : undefined;
    if (file !== FILES[0]) return source ?? [];
    if (text && !source) {
      throw new UserError(`Cannot use "${name}": it has no quarto-smoke key`, {
        file: name,
        fix: "Put the flags under `quarto-smoke:` and `defaults:`.",
      });
    }
    if (source && valueAt(source.data, PATH[0], "rules") !== undefined) {
      throw new UserError(`Cannot use "${name}": rules are not read from it`, {
        file: name,
        line: source.lineOf([PATH[0], "rules"]),
        fix: "Move `rules` under `quarto-smoke:` in the site's _quarto.yml.",
      });
    }
    return source ?? [];
  });
}

function parseFlagValue(option: Option, value: unknown): unknown {
  if (!option.required) {
    if (typeof value !== "boolean") throw new Error("Give true or false.");
    return option.negate ? !value : value;
  }
  return asList(value).map(String)
    .reduce<unknown>((earlier, text) => option.parseArg?.(text, earlier) ?? text, undefined);
}

/** A program's path is relative to the configuration. A bare name is looked up on PATH. */
function resolveProgram(folder: string, program: string): string {
  return /[\\/]/.test(program) && kindOf(resolve(folder, program))
    ? resolve(folder, program)
    : program;
}

function defaultValue(option: Option, value: unknown, folder: string): unknown {
  const name = option.name();
  const texts = asList(value).map(String);
  if (name === "link") return texts.map((path) => resolve(folder, path));
  if (name === "quarto") {
    const programs = texts.map((path) => resolveProgram(folder, path));
    return parseFlagValue(option, programs);
  }
  if (PATH_FLAGS.includes(name) && typeof value === "string") return resolve(folder, value);
  return parseFlagValue(option, value);
}

function applyFrom(source: YamlSource, command: Command, folder: string): void {
  const defaults = valueAt(source.data, ...PATH) ?? {};
  const badDefault = (key: string, why: string, fix: string | undefined): UserError =>
    new UserError(`Cannot use the default "${key}": ${why}`, {
      file: source.file,
      line: source.lineOf([...PATH, key]),
      fix,
    });
  if (!isMapping(defaults)) {
    throw badDefault(String(defaults), "it is not a mapping", "Write `strict: true`.");
  }
  const known = Object.values(FLAG).map((make) => make().name());
  for (const [key, value] of Object.entries(defaults)) {
    const name = key === "n" ? "workers" : key;
    if (!known.includes(name)) {
      throw badDefault(key, "there is no such flag", didYouMean(key, known));
    }
    if (name === "update-baseline" && value) {
      throw badDefault(key, "no finding could ever fail a run", "Write `baseline: true`.");
    }
    const option = command.options.find((each) => each.name() === name);
    if (!option || command.getOptionValueSource(option.attributeName()) === "cli") continue;
    try {
      const given = defaultValue(option, value, folder);
      command.setOptionValueWithSource(option.attributeName(), given, "config");
    } catch (error) {
      throw badDefault(key, "its value is wrong", messageOf(error));
    }
  }
}

/** Sets the flags that the command line left out from the nearest configuration file. */
export function applyDefaults(command: Command, start: string, cwd: string): void {
  for (const folder of ancestors(start)) {
    const sources = configsIn(folder, cwd);
    for (const source of sources.toReversed()) applyFrom(source, command, folder);
    if (sources.length > 0) return;
  }
}
