import { basename, resolve } from "node:path";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { isInside } from "../base/paths.ts";
import { affectedTests } from "../discover/affected.ts";
import { rememberTexts } from "../discover/changed_outlines.ts";
import { foldersToWatch, watchFolders } from "../discover/file_watcher.ts";
import type { Reporter } from "../model/events.ts";
import { userStore } from "../run/sources.ts";
import { errorText } from "./error_text.ts";
import { type Flags, settingsOf } from "./flags.ts";
import type { Selection, Work } from "./select.ts";

export interface Watching {
  work: Work;
  pass(selection: Selection): Promise<unknown>;
  /** The folder of Quarto's own source, when it runs from there. */
  source?: string;
  /** Replaces the workers, which have that source in memory. */
  restart(): Promise<void>;
  flags: Flags;
  emit: Reporter;
  interruption: AbortSignal;
  host: Host;
}

/** Editors' swap files and our own temporary ones. */
const NOISE = /^\.#|^4913$|\.(?:(?:smoke-)?tmp|sw[a-px])$|~$|^\.git$/;

/** Runs everything, then what each save affects, until interrupted. */
export async function watch(watching: Watching): Promise<void> {
  const { work, pass, source, restart, flags, emit, interruption, host } = watching;
  const { profiles } = settingsOf(flags, host);
  const store = userStore(host);
  const textsBefore = rememberTexts(work.selection.tests);
  const written = [
    ...flags.reporter?.map(({ file }) => file) ?? [],
    flags.timingFile ?? "timing.txt",
  ];
  const ours = new Set(written.flatMap((file) => file ? resolve(host.cwd, file) : []));
  const watcher = watchFolders(
    interruption,
    (path) => ours.has(path) || NOISE.test(basename(path)),
  );
  let all = work.selection;
  let next = work.selection;
  for (let isFirst = true; !interruption.aborted; isFirst = false) {
    watcher.cover(foldersToWatch(all.tests, work.roots.concat(source ?? []), profiles, store));
    if (isFirst || next.tests.length > 0) {
      await pass(next);
      emit({ type: "note", message: "Watching for changes; Ctrl-C stops" });
    }
    const files = await watcher.next();
    const earlierText = textsBefore(files);
    const isNewQuarto = source && files.some((file) => isInside(source, file));
    if (isNewQuarto) await restart();
    try {
      all = await work.reselect();
      const tests = isNewQuarto
        ? all.tests
        : affectedTests(all.tests, files, profiles, host.cwd, { store, earlierText });
      next = { ...all, tests };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      host.err(errorText(error, host));
      next = { ...all, tests: [] };
    }
  }
}
