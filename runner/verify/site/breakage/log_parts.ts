import type { PageProgress } from "../../../model/events.ts";
import type { LogRecord } from "../../../model/output.ts";
import { withoutColour } from "../../log/messages.ts";

/** What a project's render logged while it was at one source, or at none. */
export interface LogPart {
  source?: string;
  log: LogRecord[];
}

const PROGRESS = /^\s*\[\s*(\d+)\/(\d+)\] (.+?)\s*$/;

/** Reads a record such as `[2/9] about.qmd`. */
export function progressIn({ msg }: LogRecord): PageProgress | undefined {
  const [, number, total, path] = PROGRESS.exec(withoutColour(msg)) ?? [];
  const source = path?.replaceAll("\\", "/").normalize();
  return source ? { source, number: Number(number), total: Number(total) } : undefined;
}

/**
 * Cuts the log of a project's render at the lines that say `[2/9] about.qmd`. An empty record ends
 * the last. A project of one page has no such lines.
 */
export function partsOf(log: LogRecord[], sources: string[]): LogPart[] {
  const known = new Set(sources);
  const parts: LogPart[] = [{ source: sources.length === 1 ? sources[0] : undefined, log: [] }];
  let isAtLast = false;
  for (const record of log) {
    const { source, number, total } = progressIn(record) ?? {};
    if (source && (known.has(source) || /\.(\w*md|ipynb)$/i.test(source))) {
      parts.push({ source: known.has(source) ? source : undefined, log: [] });
      isAtLast = number === total;
    } else if (isAtLast && record.msg === "") parts.push({ log: [] });
    else parts.at(-1)!.log.push(record);
  }
  return parts;
}
