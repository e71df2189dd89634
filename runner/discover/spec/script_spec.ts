import { lineAt } from "../../base/line_finder.ts";
import { scriptLanguage } from "../../base/script.ts";

/** `_quarto:` as a key in a comment. Further in, it is only an example. */
const IN_COMMENT = /^[ \t]*(?:#+'?|\/)[ \t]?["']?_quarto["']?[ \t]*:(?:[ \t]*$|[ \t]+\{)/m;
/** The same in front matter that opens the script bare, or as its docstring. */
const IN_OPENING = /^(?:[ \t]*(?:#.*)?\n)*(?:"""|''')?\s*---\n(?:(?!---).*\n)*?(?=_quarto:)/;

/** The line on which a script's writer began a spec, whether or not Quarto would read it. */
export function specLineOf(text: string): number | undefined {
  if (!text.includes("_quarto")) return undefined;
  const offset = IN_COMMENT.exec(text)?.index ?? IN_OPENING.exec(text)?.[0].length;
  return offset === undefined ? undefined : lineAt(text, offset);
}

/** How to write front matter so that Quarto renders this script. */
export function frontMatterAdvice(path: string): string {
  const { name, comment } = scriptLanguage(path)!;
  return name === "r"
    ? "Make `#' ---` the script's first line, start each line of front matter with `#' `, and end it with `#' ---`."
    : `Start the script with \`${comment} %% [markdown]\`, then the front matter between two lines of \`${comment} ---\`, each line after \`${comment} \`.`;
}
