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
  /** What the render said, for people. */
  printed?: string;
  cpu?: CpuTime;
  /** Whether a process that has seen other documents had a part in it. */
  warm?: boolean;
  profiles: string[];
  /** The moment asked for by `--at` or `at`, as the user wrote it. */
  at?: string;
  /** The clock, in ISO 8601. */
  now: string;
}

/** How Pandoc begins its last words. It writes them a character at a time. */
const LAST_WORDS = /^(Error|Could not) /m;

function goesOn(text: string, ahead: string): boolean {
  // The cause is in the first lines, and a flood is not worth searching again for each piece.
  const lastWords = text.length < 2000 ? (text + ahead).search(LAST_WORDS) : -1;
  if (lastWords !== -1 && lastWords < text.length) return true;
  // Quarto's own messages lack a line end too, but they are single lines.
  return text.trimStart().includes("\n") && /^\w[a-z\d]$/.test(text.slice(-1) + ahead[0]);
}

/** A log in which no word is split over two records, as a pipe may leave what a program prints. */
export function withWholeWords(log: LogRecord[]): LogRecord[] {
  const whole: LogRecord[] = [];
  for (const [index, record] of log.entries()) {
    const last = whole.at(-1);
    const ahead = log.slice(index, index + "Could not ".length).map(({ msg }) => msg).join("");
    const isTorn = last?.level === 20 && record.level === 20 && goesOn(last.msg, ahead);
    if (isTorn) whole[whole.length - 1] = { ...last, msg: last.msg + record.msg };
    else whole.push(record);
  }
  return whole;
}
