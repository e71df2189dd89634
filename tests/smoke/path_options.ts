// Finds the options that take a path, in the schema that a Quarto validates documents with.
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** These keys of a schema hold prose or values, and no further schema. */
const NO_SCHEMA = ["description", "default", "enum", "required", "completions", "tags", "name"];

function optionsIn(schema, name, definitions, refs = []) {
  if (schema === "path") return [name];
  if (typeof schema !== "object" || schema === null) return [];
  return Object.entries(schema).flatMap(([key, value]) => {
    if (NO_SCHEMA.includes(key)) return [];
    if (key === "path") return [name];
    if (key === "properties") {
      return Object.entries(value)
        .flatMap(([part, inner]) => optionsIn(inner, `${name}.${part}`, definitions, refs));
    }
    if (key !== "ref" && key !== "resolveRef") return optionsIn(value, name, definitions, refs);
    if (refs.includes(value)) return [];
    const definition = definitions.find(({ id }) => id === value);
    return optionsIn(definition, name, definitions, [...refs, value]);
  });
}

/** Names such as "css" and "website.navbar.logo.path". `share` is a folder of that Quarto. */
export function pathOptions(share) {
  const file = join(share, "editor/tools/yaml/yaml-intelligence-resources.json");
  const schemas = JSON.parse(readFileSync(file, "utf8"));
  const definitions = schemas["schema/definitions.yml"];
  const options = Object.entries(schemas)
    .filter(([path]) => /^schema\/(document-|cell-|project\.)/.test(path))
    .flatMap(([, fields]) => fields)
    .flatMap((field) => optionsIn(field, field.name, definitions));
  return [...new Set(options)].sort();
}
