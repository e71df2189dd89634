import type { LogRecord } from "../../../model/output.ts";
import { withoutColour } from "../../log/messages.ts";

/** What a project's render logged while it was at one source, or at none. */
export interface LogPart {
  source?: string;
  log: LogRecord[];
}

const PROGRESS = /^\s*\[\s*\d+\/\d+\] (.+?)\s*$/;

/**
 * Cuts the log of a project's render at the lines that say `[2/9] about.qmd`. An empty record ends
 * the last. A project of one page has no such lines.
 */
export function partsOf(log: LogRecord[], sources: string[]): LogPart[] {
  const known = new Set(sources);
  const parts: LogPart[] = [{ source: sources.length === 1 ? sources[0] : undefined, log: [] }];
  let isAtLast = false;
  for (const record of log) {
    const text = withoutColour(record.msg);
    const source = PROGRESS.exec(text)?.[1].replaceAll("\\", "/").normalize();
    if (source && (known.has(source) || /\.(\w*md|ipynb)$/i.test(source))) {
      parts.push({ source: known.has(source) ? source : undefined, log: [] });
      isAtLast = /\[\s*(\d+)\/\1\]/.test(text);
    } else if (isAtLast && record.msg === "") parts.push({ log: [] });
    else parts.at(-1)!.log.push(record);
  }
  return parts;
}
