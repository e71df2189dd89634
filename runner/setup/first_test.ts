import { rmSync, writeFileSync } from "node:fs";
import { stringify } from "yaml";
import { messageOf } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import type { Mapping } from "../base/plain_data.ts";
import { trackWrites } from "../render/sandbox/written.ts";
import { deadline, readSources, type RunContext } from "../run/context.ts";
import { setStage } from "../run/stage.ts";
import { isBinary, readRendered } from "../verify/output_file.ts";
import { checkThatTells, type Trial } from "./distinguishing_check.ts";
import type { Sample } from "./samples.ts";
import { bareTest, standaloneContext } from "./standalone.ts";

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

/** Renders `text` in a sandbox, as if it stood at `path`. Throws if the render is not clean. */
async function trial(path: string, text: string, format: string, base: RunContext): Promise<Trial> {
  const context = { ...base, ...readSources([]) };
  const test = bareTest(path, format);
  const stage = await setStage([test], context.engine.lane(1), context);
  try {
    using limit = deadline(test, context, "document");
    rmSync(stage.sandbox.inside(path));
    writeFileSync(stage.sandbox.inside(path), text);
    const writtenSince = trackWrites(stage.sandbox.root);
    const { exitCode, log, announced, printed } = await stage.render(path, format, limit.signal);
    const fault = log.find(({ level, msg }) => level > 20 || /Shortcode .* not found/.test(msg));
    if (exitCode !== 0 || !announced || fault) {
      throw new Error((fault?.msg ?? printed).trim().split("\n")[0]);
    }
    const { text: output } = readRendered(announced);
    const sheets = writtenSince().filter((file) => file.endsWith(".css"));
    return {
      text: isBinary(output) ? "" : output,
      isHtml: announced.endsWith(".html"),
      css: sheets.filter((file) => output.includes(file.split(/[\\/]/).at(-1)!))
        .map((file) => readRendered(file).text).join("\n"),
    };
  } finally {
    stage.sandbox.remove();
  }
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
  const context = await standaloneContext({ timeoutSeconds: 180 }, host);
  let [rendered, trouble]: [Sample?, string?] = [];
  try {
    for (const sample of samples) {
      try {
        const used = await trial(path, documentText(sample), sample.format, context);
        rendered ??= sample;
        const plain = withoutExtension(sample);
        const check = checkThatTells(
          used,
          await trial(path, documentText(plain), plain.format, context),
        );
        if (!check) continue;
        const comment = "What a render had with the extension, and lacked without it.";
        const remark =
          `Its check held with the extension and not without, on ${context.engine.title}.`;
        return { text: documentText(sample, check, comment), remark };
      } catch (error) {
        trouble ??= messageOf(error);
      }
    }
  } finally {
    await context.engine.close();
  }
  return {
    text: untriedTest(rendered ?? samples[0]),
    remark: rendered
      ? "It renders, but no effect of the extension showed: add text that it changes, and a check."
      : `It does not render here yet: ${trouble}`,
  };
}
