import { isScalar, parseDocument, visit } from "yaml";
import { indentContinuations } from "../base/yaml_continuations.ts";

/** Blanks each key, with its value, that a later one repeats. */
function blankOverridden(text: string): string {
  const document = parseDocument(text, { uniqueKeys: false, logLevel: "silent" });
  if (document.errors.length > 0) return text;
  const characters = text.split("");
  visit(document, {
    Map(_, { items, flow }): void {
      const keys = items.map(({ key }) => key).filter(isScalar);
      if (flow || keys.length < items.length) return;
      const last = new Map(keys.map((key) => [String(key.value), key]));
      for (const [index, key] of keys.entries()) {
        if (last.get(String(key.value)) === key) continue;
        for (let at = key.range![0]; at < keys[index + 1].range![0]; at++) {
          if (characters[at] !== "\n") characters[at] = " ";
        }
      }
    },
  });
  return characters.join("");
}

/** Turns YAML that only Quarto's parser accepts into standard YAML. Lines keep their numbers. */
export function mendYaml(text: string): string {
  return blankOverridden(indentContinuations(text));
}
