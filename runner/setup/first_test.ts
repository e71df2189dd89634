import { rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { stringify } from "yaml";
import { messageOf } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import type { Mapping } from "../base/plain_data.ts";
import type { Output } from "../model/output.ts";
import { documentTest } from "../model/test.ts";
import { findProjectDir } from "../project/config.ts";
import { runTest } from "../run/pipeline.ts";
import { startRun } from "../run/run.ts";
import { DEFAULT_SETTINGS } from "../run/settings.ts";
import { startWorkers, type Workers } from "../run/workers.ts";
import { isBinary, readRendered } from "../verify/output_file.ts";
import { checkThatTells, type Trial } from "./distinguishing_check.ts";
import type { Sample } from "./samples.ts";

/** A first test's text, and what its author should know about it. */
export interface FirstTest {
  text: string;
  remark: string;
}

function documentText(sample: Sample, checks?: Mapping, comment?: string): string {
  const data = { title: "A first test", format: sample.format, ...sample.metadata, ...sample.uses };
  const yaml = (value: Mapping): string => stringify(value, { lineWidth: 0 });
  const spec = checks
    ? `# ${comment}\n${yaml({ _quarto: { tests: { [sample.format]: checks } } })}`
    : "";
  return `---\n${yaml(data)}${spec}---\n\n${sample.body}`;
}

/** A test that can fail only by its render, for when no render has shown what to look for. */
export function untriedTest(sample: Sample): string {
  const calls = sample.uses.shortcodes ? { ensureFileRegexMatches: [[], ["\\{\\{(<|&lt;)"]] } : {};
  const comment = "Add what the output must hold, such as: ensureHtmlElements: [[div.note]]";
  return documentText(sample, { noErrorsOrWarnings: "default", ...calls }, comment);
}

function trialOf({ exitCode, log, file, printed = "", written = [] }: Output): Trial {
  const fault = log.find(({ level, msg }) => level > 20 || /Shortcode .* not found/.test(msg));
  if (exitCode !== 0 || !file || fault) {
    throw new Error((fault?.msg ?? printed).trim().split("\n")[0]);
  }
  const { text } = readRendered(file);
  return {
    text: isBinary(text) ? "" : text,
    isHtml: file.endsWith(".html"),
    css: written.filter((sheet) => sheet.endsWith(".css") && text.includes(basename(sheet)))
      .map((sheet) => readRendered(sheet).text).join("\n"),
  };
}

/** Renders a sample in a sandbox, as if it stood at `path`. Throws if the render is not clean. */
async function trial(sample: Sample, path: string, workers: Workers): Promise<Trial> {
  const worker = workers.get(1);
  let made: Trial | undefined;
  const test = { ...documentTest(path, findProjectDir(path)), format: sample.format };
  const { findings } = await runTest(test, {
    ...worker,
    render(request, signal) {
      rmSync(request.input);
      writeFileSync(request.input, documentText(sample));
      return worker.render(request, signal);
    },
    verify: (_, output) => (made = trialOf(output), Promise.resolve({ findings: [] })),
  }, startRun(workers));
  if (!made) throw new Error(findings[0].message);
  return made;
}

/** A call with no shortcode behind it is only a warning, and leaves nothing to compare with. */
function withoutExtension(sample: Sample): Sample {
  const body = sample.body.replace(/\{\{<.*?>\}\}/g, "x");
  return { ...sample, uses: {}, format: sample.plainFormat, body };
}

/**
 * Renders each sample with and without the extension, until one shows a difference that a check
 * can hold on to. `path` has to exist already, and to name the extension as the samples do.
 */
export async function deriveTest(samples: Sample[], path: string, host: Host): Promise<FirstTest> {
  const workers = await startWorkers({ ...DEFAULT_SETTINGS, timeoutSeconds: 180 }, host);
  let [rendered, trouble]: [Sample?, string?] = [];
  try {
    for (const sample of samples) {
      try {
        const used = await trial(sample, path, workers);
        rendered ??= sample;
        const check = checkThatTells(used, await trial(withoutExtension(sample), path, workers));
        if (!check) continue;
        const comment = "What a render had with the extension, and lacked without it.";
        const remark = `Its check held with the extension and not without, on ${workers.title}.`;
        return { text: documentText(sample, check, comment), remark };
      } catch (error) {
        trouble ??= messageOf(error);
      }
    }
  } finally {
    await workers.close();
  }
  return {
    text: untriedTest(rendered ?? samples[0]),
    remark: rendered
      ? "It renders, but no effect of the extension showed: add text that it changes, and a check."
      : `It does not render here yet: ${trouble}`,
  };
}
