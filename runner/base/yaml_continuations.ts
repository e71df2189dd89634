/** A line's indentation with its list dashes, then the first character of its value. */
const VALUE = /^( *(?:- +)*)(?:(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^\s"'#[{][^#]*?) *: +)?(\S?)/;

/** These keys are never indented, so an unclosed quote gives an error and cannot hide them. */
const IMPORTANT_KEY = /^ *(?:_quarto|draft|ensure\w+):/;

/** Reads a quoted or bracketed value line by line, and says whether it is still open. */
function openValueReader(): (text: string) => boolean {
  let quote = "";
  let depth = 0;
  let isAtStart = true;
  return (text) => {
    for (let at = 0; at < text.length; at++) {
      const char = text[at];
      if (quote) {
        if (quote === '"' ? char === "\\" : text.startsWith("''", at)) at++;
        else if (char === quote) quote = "";
      } else if (char === " ") continue;
      else if (char === "#" && (at === 0 || text[at - 1] === " ")) break;
      else if (isAtStart && "\"'".includes(char)) quote = char;
      else if ("[{".includes(char)) depth++;
      else if ("]}".includes(char)) depth--;
      if (!quote && depth <= 0) return false;
      isAtStart = !quote && "[{,:".includes(char);
    }
    return true;
  };
}

/** Indents the later lines of quoted and bracketed values. Quarto accepts any indentation there. */
export function indentContinuations(text: string): string {
  let isOpen: ((text: string) => boolean) | undefined;
  let padding = "";
  let blockColumn = Infinity;
  return text.split("\n").map((line) => {
    if (isOpen) {
      if (!isOpen(line)) isOpen = undefined;
      return IMPORTANT_KEY.test(line) ? line : padding + line;
    }
    if (line.trim() === "" || line.search(/\S/) > blockColumn) return line;
    const [head, indent, first] = VALUE.exec(line)!;
    const hasKey = head.length > indent.length + first.length;
    const ownerColumn = hasKey ? indent.length : indent.lastIndexOf("-");
    blockColumn = first === "|" || first === ">" ? ownerColumn : Infinity;
    if (!/["'[{]/.test(first)) return line;
    const read = openValueReader();
    if (read(line.slice(head.length - 1))) isOpen = read;
    padding = " ".repeat(indent.length + 1);
    return line;
  }).join("\n");
}
