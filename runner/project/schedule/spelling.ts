/** Any YAML value as text. A mapping cannot go in a template: one of its keys may be `toString`. */
export function spelling(value: unknown): string {
  return typeof value === "string" ? value : JSON.stringify(value) ?? "";
}
