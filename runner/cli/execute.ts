import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import type { Report } from "../model/report.ts";
import { estimateSeconds } from "../plan/estimate.ts";
import { startEach } from "../run/quartos.ts";
import { runTests } from "../run/run_tests.ts";
import { baselineRequest, saveBaseline } from "./baseline.ts";
import { EXIT } from "./exit_status.ts";
import { type Flags, settingsOf } from "./flags.ts";
import { listenForInterruption } from "./interruption.ts";
import { rememberFailures } from "./last_failures.ts";
import { chooseReporters } from "./reporters.ts";
import { rerunCommand } from "./rerun.ts";
import type { Selection, Work } from "./select.ts";

function statusOf({ tests, interrupted }: Report, maySkipAll: boolean): number {
  if (interrupted) return EXIT.interrupted;
  if (tests.some(({ status }) => status === "failed")) return EXIT.failed;
  if (maySkipAll || tests.some(({ status }) => status !== "skipped")) return EXIT.passed;
  throw new UserError("Nothing was checked: every test was skipped", {
    fix: "`doctor` shows which tools the tests need. If you expect this, pass --allow-all-skipped.",
  });
}

export async function execute(work: Work, flags: Flags, host: Host): Promise<number> {
  const settings = settingsOf(flags, host);
  if (settings.at !== undefined) {
    (await import("../project/schedule/mod.ts")).parseMoment(settings.at);
  }
  const emit = await chooseReporters(flags.reporter ?? [], host, settings);
  const interruption = listenForInterruption();
  const options = { note: (message: string) => emit({ type: "note", message }), isChecked: true };
  const { quartos = [] } = work.selection;
  let workers = await startEach(quartos, settings, host, options);
  const close = (): Promise<unknown> => Promise.all(workers.map((each) => each.close()));

  async function restart(): Promise<void> {
    await close();
    workers = await startEach(quartos, settings, host, options);
  }

  async function pass({ tests, partialFiles, emptyBecause }: Selection): Promise<Report> {
    const seconds = estimateSeconds(tests, work.timings);
    const byFile = Map.groupBy(tests, ({ file }) => file);
    const asked = baselineRequest(flags, tests, host);
    const baseline = asked &&
      (await import("../run/baseline/baseline.ts")).openBaseline(asked, tests, settings);
    const rerunWith = { ...settings, baseline: asked?.isUpdate ? undefined : asked?.name };
    const ran = await runTests(tests, workers, {
      emit,
      baseline,
      interruption,
      estimate: ({ file }) => (seconds.get(file) ?? 0) / byFile.get(file)!.length,
      annotate(test, result) {
        const partial = partialFiles.has(test.file) || !settings.render || undefined;
        const hasSiblings = partialFiles.has(test.file) ||
          byFile.get(test.file)!.some((other) => other !== test && other.quarto === test.quarto);
        const isRed = result.status === "failed" || result.status === "flaky";
        const rerun = isRed ? rerunCommand(test, rerunWith, hasSiblings, host) : undefined;
        return { ...result, partial, rerun };
      },
    });
    const unused = tests === work.selection.tests ? await work.unusedSnapshots?.(ran.tests) : [];
    const report: Report = {
      ...baseline?.withGone(ran) ?? ran,
      shard: work.shard,
      unusedSnapshots: unused?.length ? unused : undefined,
    };
    if (emptyBecause) emit({ type: "note", message: emptyBecause });
    emit({ type: "end", report });
    for (const message of baseline && asked.isUpdate ? saveBaseline(baseline, asked, report) : []) {
      emit({ type: "note", message });
    }
    rememberFailures(report, host);
    work.afterPass?.(report);
    return report;
  }

  try {
    if (!flags.watch) {
      const maySkipAll = Boolean(work.shard || flags.changed || flags.allowAllSkipped);
      return statusOf(await pass(work.selection), maySkipAll);
    }
    const { watch } = await import("./watch.ts");
    const source = workers.find(({ checkout }) => checkout)?.checkout?.source;
    await watch({ work, pass, source, restart, flags, emit, interruption, host });
    return EXIT.interrupted;
  } finally {
    await close();
  }
}
