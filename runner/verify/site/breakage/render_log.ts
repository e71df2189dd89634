import { toPosix } from "../../../base/paths.ts";
import { elementsOf } from "../../../document/element.ts";
import type { LogRecord } from "../../../model/output.ts";
import type { Page } from "../../../project/page.ts";
import { linesOf } from "../../log/messages.ts";
import { logWarnings } from "../../log/warnings.ts";
import { type Inspection, mustBeGone } from "../inspection.ts";
import type { Violation } from "../rule.ts";
import { partsOf } from "./log_parts.ts";
import { mergeOccurrences, type Occurrence } from "./occurrences.ts";
import { literally, type SourceFinder, sourcesOf } from "./places.ts";
import { isSeenInOutput } from "./seen_in_output.ts";

/** A warning in the words of the program that logged it. */
interface LoggedWarning {
  text: string;
  detail?: string;
  fix?: string;
}

const UNCLOSED_DIV = /Div at line \d+.* unclosed/;
/** What a warning is about: a label, or a name in quotes or after a colon. */
const NAME = /(@[\w-]+)|['"`]([^'"`\s]{2,})['"`]|(?:citation|var|key|variable|resource|:) (\S{2,})/;

/** What Quarto itself logged as a warning or an error, and what Pandoc, Lua and Typst printed. */
function warningsIn(log: LogRecord[], source = ""): LoggedWarning[] {
  const own = log.filter(({ level }) => level > 20).map((record) => linesOf([record]))
    .filter((lines) => lines.length > 0)
    .map(([text, ...rest]) => ({ text, detail: rest.slice(0, 20).join("\n") || undefined }));
  const printed = logWarnings({ log, source, exitCode: 0 }, []);
  return [...own, ...printed.map(({ message: text, detail, fix }) => ({ text, detail, fix }))];
}

/** Removes the render's temporary folders, which differ from run to run. */
function portable(text: string, dir: string): string {
  return text.replaceAll(dir, toPosix(dir)).replace(
    new RegExp(`${literally(toPosix(dir))}[\\\\/]`, "g"),
    "",
  )
    .replace(/[^\s'"(]*quarto-session\S*[\\/]/g, "");
}

function occurrenceOf(
  { site: { config } }: Inspection,
  sources: SourceFinder,
  { text, detail, fix }: LoggedWarning,
  page?: Page,
): Occurrence {
  const file = page?.source ?? config.locate([]).file;
  const said = { rule: "render-warning", page: file };
  if (page && UNCLOSED_DIV.test(text)) {
    // Pandoc counts the lines of what the engine made of the source.
    const div = elementsOf(page.full.markdown, "div").findLast(({ mistake }) =>
      mistake === "unclosed"
    );
    const open = div && page.full.lines(div)[0];
    const place = { file: open?.file ?? file, line: open?.line };
    const message = "A div is unclosed, so it takes in the rest of the page";
    const fix = "End it with `:::`, on a line of its own.";
    return { ...said, id: "unclosed-div", subject: "div", message, fix, place };
  }
  const name = NAME.exec(text.replace(/^\[WARNING\] \w+:/, ""))?.slice(1).find(Boolean);
  const pattern = name && new RegExp(`(?<![\\w-])${literally(name)}(?![\\w-])`);
  const found = pattern ? sources.find(page, page ? "body" : "head", [pattern]) : undefined;
  const subject = text.replace(/^\[WARNING\] /, "");
  return {
    ...said,
    id: "logged",
    subject,
    message: `The render warned: ${subject}`,
    detail,
    fix,
    place: { file: found?.file ?? file, line: found?.line },
    isRepeated: !found,
  };
}

/**
 * Every warning of the render that no other rule finds in the output, on the page that caused it.
 */
export function renderLogFaults(inspection: Inspection): Violation[] {
  const { site, render, pageAt } = inspection;
  if (!render) return [];
  const sources = sourcesOf(site);
  const rendered = [...site.pages.values()].filter((page) => page.rendered);
  const parts = partsOf(render.log, rendered.map(({ source }) => source));
  const occurrences = parts.flatMap(({ source, log }) => {
    const current = site.pages.get(source ?? "");
    return warningsIn(log, current?.path).flatMap(({ text: logged, detail, fix }) => {
      // A book's references are resolved at the end, with the name of their page before them.
      const [, named = "", rest] = /^(.+?\.html): (.*)/.exec(portable(logged, site.config.dir)) ??
        [];
      const owner = pageAt(toPosix(named).normalize());
      const text = owner ? rest : portable(logged, site.config.dir);
      const page = owner ?? current;
      if ((page && mustBeGone(inspection, page)) || isSeenInOutput(inspection, text, page)) {
        return [];
      }
      const warning = { text, fix, detail: detail && portable(detail, site.config.dir) };
      return [occurrenceOf(inspection, sources, warning, page)];
    });
  });
  // Quarto takes the pages in the order of the disk.
  return mergeOccurrences(
    inspection,
    occurrences.toSorted((a, b) => Number(a.page > b.page) - Number(a.page < b.page)),
  );
}
