import type { PageProgress } from "../model/events.ts";
import { printableLine, type Style } from "./style.ts";

/** Lines at the foot of a terminal that are redrawn as the run goes on. */
export interface Progress {
  begin(total: number): void;
  started(worker: number, name: string): void;
  reached(name: string, page: PageProgress): void;
  ended(name: string, hasFailed: boolean): void;
  /** Prints text above the progress lines. */
  print(text: string): void;
  end(): void;
}

const BAR = 24;
const MOST_SHOWN = 8;
const QUIET_MS = 15_000;

function pageText({ source, number, total }: PageProgress): string {
  return `page ${number} of ${total}, ${printableLine(source)}`;
}

/** Where lines cannot be redrawn, as in CI: names the current page after a long silence. */
export function loggedProgress(
  out: (text: string) => void,
  style: Style,
  clock = (): number => performance.now(),
): Progress {
  let last = clock();
  const print = (text: string): void => {
    last = clock();
    out(text);
  };
  return {
    begin() {},
    started() {},
    ended() {},
    end() {},
    print,
    reached(name, page) {
      if (clock() - last < QUIET_MS) return;
      print(
        `${style.dim(`${"Rendering".padStart(12)} ${printableLine(name)} · ${pageText(page)}`)}\n`,
      );
    },
  };
}

export function liveProgress(out: (text: string) => void, columns: number, style: Style): Progress {
  const running = new Map<number, { name: string; since: number; page?: PageProgress }>();
  let total = 0;
  let done = 0;
  let failed = 0;
  let drawn = 0;
  let began = 0;
  let timer: ReturnType<typeof setInterval> | undefined;

  const clock = (since: number): string =>
    `[${((performance.now() - since) / 1000).toFixed(1).padStart(7)}s]`;
  // A line that wrapped could not be erased, and a character may be two columns wide.
  const fit = (text: string, room: number): string => {
    const width = /^[ -~]*$/.test(text) ? room : Math.floor(room / 2);
    return text.length <= width ? text : width < 2 ? "" : `…${text.slice(1 - width)}`;
  };
  const lines = (): string[] => {
    const filled = Math.round(BAR * done / Math.max(total, 1));
    const bar = `${"=".repeat(filled)}${" ".repeat(BAR - filled)}`;
    const tally = `${done}/${total}${failed ? `, ${failed} failed` : ""}`;
    const label = (failed ? style.red : style.green)(style.bold("Running".padStart(12)));
    return [
      `${label} ${clock(began)} ${
        fit(`${columns >= 72 ? `[${bar}] ` : ""}${tally}`, columns - 25)
      }`,
      ...[...running.values()].slice(0, MOST_SHOWN).map(({ name, since, page }) => {
        const text = printableLine(name) + (page ? ` - ${pageText(page)}` : "");
        return style.dim(`${" ".repeat(12)} ${clock(since)} ${fit(text, columns - 25)}`);
      }),
    ];
  };
  const draw = (above: string = ""): void => {
    const next = timer === undefined ? [] : lines();
    out(
      `${drawn ? `\x1b[${drawn}F\x1b[J` : ""}${above}${next.map((line) => `${line}\n`).join("")}`,
    );
    drawn = next.length;
  };
  return {
    begin(tests) {
      total = tests;
      done = 0;
      failed = 0;
      began = performance.now();
      running.clear();
      timer = setInterval(draw, 100);
      Deno.unrefTimer(timer);
    },
    started: (worker, name) => void running.set(worker, { name, since: performance.now() }),
    reached(name, page) {
      for (const test of running.values()) if (test.name === name) test.page = page;
    },
    ended(name, hasFailed) {
      for (const [worker, test] of running) if (test.name === name) running.delete(worker);
      done++;
      failed += Number(hasFailed);
    },
    print: draw,
    end() {
      clearInterval(timer);
      timer = undefined;
      draw();
    },
  };
}
