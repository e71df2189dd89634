import { readFileSync } from "node:fs";
import { excerptAt, shorten } from "../excerpt.ts";
import { followsFromBlocked, mayDefine } from "./blocked.ts";
import type { Asked, Spot, Thrown } from "./events.ts";
import { fileAt, isLocal, pathOf } from "./server.ts";
import type { Visit } from "./visit.ts";

/** An uncaught exception or a failed local request. */
export interface PageFault {
  id: "uncaught" | "missing-file";
  subject: string;
  message: string;
  fix: string;
  /** The script or page, as a path in the output. */
  file?: string;
  line?: number;
  detail?: string;
  /** It may follow from a blocked request. */
  isDoubtful?: boolean;
}

type Source = Pick<PageFault, "file" | "line" | "detail"> & { expression?: string };

function sourceAt(spot: Spot | undefined, { served }: Visit): Source {
  const file = spot && isLocal(spot.url) ? fileAt(served, spot.url) : undefined;
  if (!spot || !file) return {};
  const text = readFileSync(file, "utf8");
  const lines = text.split("\n", spot.line);
  const own = lines.pop() ?? "";
  const start = lines.reduce((sum, line) => sum + line.length + 1, 0);
  const column = Math.min(spot.column - 1, own.length);
  return {
    file: pathOf(served, spot.url),
    line: spot.line,
    detail: excerptAt(text, start + column).replace(/\r$/, ""),
    expression: /[\w$.]*$/.exec(own.slice(Math.max(0, column - 200), column))?.[0],
  };
}

async function faultOfError({ text, spot }: Thrown, visit: Visit): Promise<PageFault | undefined> {
  const { expression = "", ...source } = sourceAt(spot, visit);
  if (followsFromBlocked(text, expression, visit.events.unanswered)) return undefined;
  const blocked = await mayDefine(text, visit);
  const subject = shorten(text, 500);
  return {
    ...source,
    id: "uncaught",
    subject,
    message: `Uncaught ${subject}`,
    fix: blocked
      ? `If ${blocked}, which was blocked, defines it, keep a copy of that script with the document.`
      : "Fix the script, or load what it needs before it.",
    isDoubtful: blocked !== undefined,
  };
}

/** Browsers ask every site for an icon, and Quarto's script asks whether a site has listings. */
const OPTIONAL = /(?:^favicon\.ico|(?:^|\/)listings\.json)$/;

function faultOfRequest({ url, kind }: Asked, visit: Visit): PageFault | undefined {
  const missing = pathOf(visit.served, url);
  if (OPTIONAL.test(missing)) return undefined;
  const { expression: _, ...source } = sourceAt(visit.events.askedAt(url), visit);
  const what = /^(?:script|stylesheet|image|font)$/.test(kind) ? kind : "file";
  return {
    ...source,
    id: "missing-file",
    subject: missing,
    message: `The ${what} ${missing} is not in the output`,
    fix: "Correct its path, which cannot lead out of the output's folder. If Quarto did not copy " +
      "the file there, list it under `resources`.",
  };
}

/** The distinct problems of a visit. `excused` lists the errors that blocked requests caused. */
export async function faultsOf(visit: Visit): Promise<{ faults: PageFault[]; excused: string[] }> {
  const { thrown, missing } = visit.events;
  const faults = missing.flatMap((request) => faultOfRequest(request, visit) ?? []);
  const excused: string[] = [];
  for (const error of new Map(thrown().map((each) => [JSON.stringify(each), each])).values()) {
    const fault = await faultOfError(error, visit);
    if (fault) faults.push(fault);
    else {
      const firstLine = shorten(error.text.split("\n")[0]);
      excused.push(`"${firstLine}", which follows from a blocked request`);
    }
  }
  return {
    faults: [...new Map(faults.map((each) => [JSON.stringify(each), each])).values()],
    excused,
  };
}
