import { z } from "zod";
import { asList } from "../../base/plain_data.ts";
import type { Requirement } from "../../model/test.ts";
import { oneOrList } from "../../verify/values.ts";

const names = oneOrList(
  z.string().regex(/^\w[\w.-]*$/, { error: "Expected a name, with no version" }),
);

/** Quarto 2's tests name engines, where ours name tools. */
const ENGINES = new Map<string, Requirement[]>([["knitr", ["r:rmarkdown"]], ["markdown", []]]);

export const REQUIRES = oneOrList(z.union([
  z.enum(["quarto", "r", "python", "jupyter", "julia", "latex", "browser", "knitr", "markdown"]),
  z.strictObject({ r: names, python: names, kernel: names }).partial(),
]));

export function requirementsIn(value: z.infer<typeof REQUIRES> | undefined): Requirement[] {
  return asList(value).flatMap((item) =>
    typeof item === "string"
      ? ENGINES.get(item) ?? item as Requirement
      : Object.entries(item).flatMap(([kind, listed]) =>
        asList(listed).map((name) => `${kind}:${name}` as Requirement)
      )
  );
}
