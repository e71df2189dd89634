import { lineWith } from "../source_lines.ts";
import type { Cause } from "./cause.ts";

/** Other programs print `warning:` too, so only what follows Quarto's announcement is Typst's. */
const COMPILATION = /\[typst\]: Compiling .*?\.\.\.([^]*?)(?=^DONE$|$(?![^]))/gm;
/** A headline, with the excerpt and the hints under it. */
const DIAGNOSTIC = /^(error|warning): (.*)((?:\n(?:[ \d].*|\n?help: .*))*)/gm;
/** Warnings that an author cannot fix: callout icons, and old syntax inside a package. */
const NOT_FIXABLE = /┌─ @preview\/fontawesome:|deprecated.*\n *┌─ @/;

function causeOf(headline: string, excerpt: string): Cause {
  const quoted = [...excerpt.matchAll(/^ *\d+ │ (?:[╭│╰] )?(.*\w.*)/gm)].map(([, code]) => code);
  const [, code = "", indent = "", marks = ""] = /^ *\d+ │ (.*)\n *│ ( *)(\^+)/m.exec(excerpt) ??
    [];
  const marked = code.slice(indent.length, indent.length + marks.length).replace(/^"|"$/g, "");
  const font = /^unknown font family: (.*)/.exec(headline)?.[1];
  // Pandoc rewrites the line unless it is raw Typst, but it keeps paths and labels.
  const key = /<([^<>\s]+)>/.exec(marked)?.[1];
  const clues = font
    ? [font]
    : [...quoted, key && `@${key}`, /^[@<]|\.\w+$/.test(marked) && marked];
  return {
    message: `Typst: ${headline}`,
    detail: excerpt.replace(/^\n/, ""),
    locate: ({ lines }) => lineWith(lines(), ...clues),
  };
}

export function typstDiagnostics(log: string, level: "error" | "warning"): Cause[] {
  return [...log.matchAll(COMPILATION)].flatMap(([, printed]) => [...printed.matchAll(DIAGNOSTIC)])
    .filter(([whole, kind]) => kind === level && (kind === "error" || !NOT_FIXABLE.test(whole)))
    .map(([, , headline, excerpt]) => causeOf(headline, excerpt));
}

export function typstCause(log: string): Cause | undefined {
  return typstDiagnostics(log, "error")[0];
}
