import { toPosix } from "../../../base/paths.ts";
import type { LogRecord } from "../../../model/output.ts";
import type { Page } from "../../../project/page.ts";
import type { Problem } from "../../check.ts";
import { linesOf } from "../../log/messages.ts";
import { logWarnings } from "../../log/warnings.ts";
import { type Inspection, mustBeGone } from "../inspection.ts";
import type { Violation } from "../rule.ts";
import { fencesOf } from "./fences.ts";
import { partsOf } from "./log_parts.ts";
import { literally, type SourceFinder, sourcesOf } from "./places.ts";
import { isSeenInOutput } from "./seen_in_output.ts";
import { faultsOf, type Occurrence } from "./occurrences.ts";

const UNCLOSED_DIV = /Div at line \d+.* unclosed/;
/** What a warning is about: a label, or a name in quotes or after a colon. */
const SUBJECT =
  /(@[\w-]+)|['"`]([^'"`\s]{2,})['"`]|(?:citation|var|key|variable|resource|:) (\S{2,})/;

/** What Quarto itself logged as a warning or an error, and what Pandoc, Lua and Typst printed. */
function warningsIn(log: LogRecord[], source = ""): Problem[] {
  const own = log.filter(({ level }) => level > 20).map((record) => linesOf([record]))
    .filter((lines) => lines.length > 0)
    .map(([message, ...rest]) => ({ message, detail: rest.slice(0, 20).join("\n") || undefined }));
  return [...own, ...logWarnings({ log, source, exitCode: 0 }, [])];
}

/** The folders of one render would make its findings differ from the next one's. */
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
  { message, detail, fix }: Problem,
  page?: Page,
): Occurrence {
  const file = page?.source ?? config.locate([]).file;
  const said = { rule: "render-warning", page: file };
  if (page && UNCLOSED_DIV.test(message)) {
    // Pandoc counts the lines of what the engine made of the source.
    const open = fencesOf(sources.linesOf(file)).unclosed.at(-1);
    const place = { file: open?.file ?? file, line: open?.line };
    const message = "A div is unclosed, so it takes in the rest of the page";
    return { ...said, message, fix: "End it with `:::`, on a line of its own.", place };
  }
  const subject = SUBJECT.exec(message.replace(/^\[WARNING\] \w+:/, ""))?.slice(1).find(Boolean);
  const sign = subject && new RegExp(`(?<![\\w-])${literally(subject)}(?![\\w-])`);
  const found = sign ? sources.find(page, page ? "body" : "head", [sign]) : undefined;
  return {
    ...said,
    message: `The render warned: ${message.replace(/^\[WARNING\] /, "")}`,
    detail,
    fix,
    place: { file: found?.file ?? file, line: found?.line },
    isRepeated: !found,
  };
}

/** Every warning of the render that no other rule finds in the output, on the page that caused it. */
export function renderLogFaults(inspection: Inspection): Violation[] {
  const { site, render, pageAt } = inspection;
  if (!render) return [];
  const sources = sourcesOf(site);
  const rendered = [...site.pages.values()].filter((page) => page.rendered);
  const parts = partsOf(render.log, rendered.map(({ source }) => source));
  const occurrences = parts.flatMap(({ source, log }) => {
    const current = site.pages.get(source ?? "");
    return warningsIn(log, current?.path).flatMap(({ message: logged, detail, fix }) => {
      // A book's references are resolved at the end, with the name of their page before them.
      const [, named = "", rest] = /^(.+?\.html): (.*)/.exec(portable(logged, site.config.dir)) ??
        [];
      const owner = pageAt(toPosix(named).normalize());
      const message = owner ? rest : portable(logged, site.config.dir);
      const page = owner ?? current;
      if ((page && mustBeGone(inspection, page)) || isSeenInOutput(inspection, message, page)) {
        return [];
      }
      const problem = { message, fix, detail: detail && portable(detail, site.config.dir) };
      return [occurrenceOf(inspection, sources, problem, page)];
    });
  });
  // Quarto takes the pages in the order of the disk.
  return faultsOf(
    inspection,
    occurrences.toSorted((a, b) => Number(a.page > b.page) - Number(a.page < b.page)),
  );
}
