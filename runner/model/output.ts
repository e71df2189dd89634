import type { CpuTime } from "./report.ts";

/** One record of a render's log, in the shape of Quarto's `json-stream`. */
export interface LogRecord {
  msg: string;
  level: number;
  /** DEBUG, INFO, WARN or ERROR. */
  levelName: string;
}

export type RendererName = "quarto" | "pandoc" | "none";

/** What a render left for the checks. Plain data with absolute paths: it crosses processes. */
export interface Output {
  renderer: RendererName;
  /** The format as the spec spells it, such as `html` or `acm-pdf+draft`. */
  format: string;
  /** The document in the user's tree. */
  source: string;
  /** The document where it was rendered. Kept `.tex` and `.typ` files are beside it. */
  input: string;
  /** The enclosing project's folder, where it was rendered. */
  projectDir?: string;
  /** The main output file. Absent when the render wrote none. */
  file?: string;
  /** The place in the user's tree that corresponds to `file`. Snapshots are beside it. */
  userFile?: string;
  /** Those of the document's formats that have snapshots, if there are several. */
  snapshotFormats?: string[];
  /** The folders in which the Quarto that rendered is installed. */
  installation?: string[];
  /** Every file that the render wrote. Absent when nothing was rendered. */
  written?: string[];
  /** What the project's render wrote before the document's own, under `render-project`. */
  writtenByProject?: string[];
  /** It is the whole project's render: a site's, or one that failed before the document's own. */
  isOfProject?: boolean;
  /** The renderer's exit status; 0 when nothing was rendered. */
  exitCode: number;
  log: LogRecord[];
  /** What the render printed, to show to the user. */
  printed?: string;
  cpu?: CpuTime;
  /** Whether a warm worker did any of the rendering. */
  warm?: boolean;
  profiles: string[];
  /** The moment asked for by `--at` or `at`, as the user wrote it. */
  at?: string;
  /** The clock, in ISO 8601. */
  now: string;
}

/** How Pandoc's fatal errors begin. It writes them a character at a time. */
const FATAL_ERROR = /^(Error|Could not) /m;

function continuesInto(text: string, ahead: string): boolean {
  // The cause is in the first lines. Searching a long text again for each piece would be slow.
  const fatalAt = text.length < 2000 ? (text + ahead).search(FATAL_ERROR) : -1;
  if (fatalAt !== -1 && fatalAt < text.length) return true;
  // Quarto's own messages lack a line end too, but they are single lines.
  return text.trimStart().includes("\n") && /^\w[a-z\d]$/.test(text.slice(-1) + ahead[0]);
}

/** Joins the records between which a word was split, as output read from a pipe can be. */
export function withWholeWords(log: LogRecord[]): LogRecord[] {
  const whole: LogRecord[] = [];
  for (const [index, record] of log.entries()) {
    const last = whole.at(-1);
    const ahead = log.slice(index, index + "Could not ".length).map(({ msg }) => msg).join("");
    const isSplit = last?.level === 20 && record.level === 20 && continuesInto(last.msg, ahead);
    if (isSplit) whole[whole.length - 1] = { ...last, msg: last.msg + record.msg };
    else whole.push(record);
  }
  return whole;
}
