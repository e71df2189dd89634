import type { LogRecord } from "../../model/output.ts";
import { withoutColour } from "../../verify/log/messages.ts";
import { logWarnings } from "../../verify/log/warnings.ts";
import { partsOf, progressIn } from "../../verify/site/breakage/log_parts.ts";
import { headOf } from "../../base/phrases.ts";
import { toPosix } from "../../base/paths.ts";
import { NeedsWholeRender } from "./needs_whole_render.ts";
import type { SiteSources } from "./sources.ts";

/** Quarto repeats these warnings for each page concerned. Others may come once only, or at the end. */
const FOR_EACH_PAGE =
  /Unable to resolve (?:link target|crossref)|The listing in |Unable to create a feed/;
/** A book's references are resolved at the end, with the name of their page before them. */
const NAMES_PAGE = /^(.+?\.html): /;

/** Alone in its call, a page is announced by `pandoc` and `metadata`, each with its settings. */
function withoutSettings(log: LogRecord[]): LogRecord[] {
  const isTitle = (at: number): boolean =>
    /^(?:pandoc .*|metadata)$/.test(withoutColour(log[at]?.msg ?? ""));
  return log.filter(({ msg }, at) =>
    !isTitle(at) && !isTitle(at - 1) && !msg.startsWith("Output created: ")
  );
}

function throwUnplacedWarning({ msg }: LogRecord): never {
  const text = headOf(withoutColour(msg).trim().split("\n")[0], 80);
  throw new NeedsWholeRender(`Quarto gave a warning without naming its page: ${text}`);
}

/**
 * What a call logged for each of its pages, in the order in which it took them. Throws `NeedsWholeRender`
 * unless those are just the `expected` ones.
 */
export function logsByPage(
  log: LogRecord[],
  expected: string[],
  { pages }: SiteSources,
): Map<string, LogRecord[]> {
  const odd = log.find(({ level, msg }) => level > 20 && !FOR_EACH_PAGE.test(msg));
  if (odd) throwUnplacedWarning(odd);
  const parts = partsOf(expected.length === 1 ? withoutSettings(log) : log, expected);
  const logs = new Map(parts.flatMap(({ source, log }) => source ? [[source, log]] : []));
  const total = log.map(progressIn).findLast(Boolean)?.total ?? 1;
  if (logs.size !== expected.length || total !== expected.length) {
    throw new NeedsWholeRender("Quarto did not render the pages that we asked for");
  }
  for (const record of parts.flatMap(({ source, log }) => source ? [] : log)) {
    const output = toPosix(NAMES_PAGE.exec(withoutColour(record.msg))?.[1] ?? "").normalize();
    const source = expected.find((each) => pages[each].outputs.includes(output));
    const isWarning = record.level > 20 ||
      logWarnings({ log: [record], source: "", exitCode: 0 }, []).length > 0;
    if (source) logs.get(source)!.push(record);
    else if (isWarning) throwUnplacedWarning(record);
  }
  return logs;
}

/** The log of a whole render that took the pages in this order. */
export function wholeLog(logs: [source: string, log: LogRecord[]][]): LogRecord[] {
  const info = (msg: string): LogRecord => ({ msg, level: 20, levelName: "INFO" });
  return [
    ...logs.flatMap((
      [source, log],
      at,
    ) => [info(`\r[${at + 1}/${logs.length}] ${source}`), ...log]),
    info(""),
  ];
}
