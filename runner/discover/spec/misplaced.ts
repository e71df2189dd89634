import { closest } from "../../base/did_you_mean.ts";
import { type DataPath, isMapping, type Mapping } from "../../base/plain_data.ts";
import type { YamlSource } from "../../base/yaml_source.ts";
import type { Finding } from "../../model/finding.ts";
import type { Problem } from "../../verify/check.ts";
import { checkNamed } from "../../verify/table.ts";
import { KNOWN_FORMATS } from "./formats.ts";
import { specFinding, TESTS } from "./place.ts";
import { describeValue } from "./schema_problems.ts";

const QUARTO_KEYS = ["tests", "render-project"];

function containsChecks(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  // Wrong indentation can leave a check's name at the end of another key.
  return Object.entries(value).some(([key, child]) =>
    checkNamed(/\w*$/.exec(key.slice(-50))?.[0] ?? "") || containsChecks(child)
  );
}

function looksLikeSpec(value: unknown): boolean {
  return containsChecks(value) || isMapping(value) && QUARTO_KEYS.some((key) => key in value);
}

/** quarto-cli silently ignores such checks. We only warn, so that the test's result is the same. */
function outside(path: DataPath): Problem {
  return {
    rule: "misplaced-checks",
    id: "outside-tests",
    subject: path.join("."),
    severity: "warning",
    message: `"${path.join(".")}" is outside _quarto.tests, so nothing in it is checked`,
    fix: "Checks go under `_quarto`, then `tests`, then a format.",
    path,
  };
}

function misspelt(path: DataPath, meant: string): Problem {
  return { path, message: `Unknown key "${path.at(-1)}"`, fix: `Did you mean "${meant}"?` };
}

function strayAtTop(data: Mapping): Problem[] {
  return Object.entries(data).flatMap(([key, value]) => {
    if (key === "_quarto") return [];
    if (key.startsWith("\u00a0") && key.trim() === "tests") {
      return [{
        path: [key],
        message: "This line is indented with no-break spaces",
        fix: "Use plain spaces.",
      }];
    }
    if (looksLikeSpec(value) && closest(key, ["_quarto"])) return [misspelt([key], "_quarto")];
    if (/^_quarto\W/.test(key)) {
      return [{
        ...misspelt([key], "_quarto"),
        fix: "Put each key on its own line, indented under the last.",
      }];
    }
    const namesFormats = isMapping(value) &&
      Object.keys(value).some((name) => name === "run" || KNOWN_FORMATS.includes(name));
    const isStray = containsChecks({ [key]: value }) || key === "render-project" ||
      key === "tests" && namesFormats;
    return isStray ? [outside([key])] : [];
  });
}

function strayInQuarto(quarto: Mapping): Problem[] {
  return Object.keys(quarto).filter((key) => !QUARTO_KEYS.includes(key)).flatMap((key) => {
    // An underscore before `tests` is how quarto-cli's authors switch a spec off.
    const meant = key !== "_tests" && closest(key, QUARTO_KEYS);
    if (meant) return [misspelt(["_quarto", key], meant)];
    const isStray = key === "run" || KNOWN_FORMATS.includes(key) ||
      containsChecks({ [key]: quarto[key] });
    return isStray ? [outside(["_quarto", key])] : [];
  });
}

function notMapping(path: DataPath, value: unknown): Problem[] {
  if (value === undefined || isMapping(value)) return [];
  const message = `Expected keys under "${path.join(".")}", but found ${describeValue(value)}`;
  if (value === null) {
    return [{
      path,
      message,
      rule: "empty-check",
      id: "no-keys",
      subject: path.join("."),
      severity: "warning",
      fix: "Indent what belongs under it.",
    }];
  }
  return [{
    path,
    message,
    fix: "Write each as `key: value` on its own line, with no dash before it.",
  }];
}

/** Keys that were meant as part of the spec, and are not where the spec is read. */
export function misplacedKeys(source: YamlSource): Finding[] {
  const data = source.data as Mapping;
  const { _quarto: quarto } = data;
  const inner = isMapping(quarto)
    ? [...strayInQuarto(quarto), ...notMapping(TESTS, quarto.tests)]
    : [];
  return [...notMapping(["_quarto"], quarto), ...strayAtTop(data), ...inner]
    .map((problem) => specFinding(source, [], problem));
}
