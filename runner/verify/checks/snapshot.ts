import { realpathSync } from "node:fs";
import { basename, extname } from "node:path";
import { UserError } from "../../base/errors.ts";
import { kindOf } from "../../base/paths.ts";
import { asList } from "../../base/plain_data.ts";
import type { Output } from "../../model/output.ts";
import { SNAPSHOT_ENDING } from "../../model/snapshot.ts";
import type { Check, CheckOptions, LintContext, Problem } from "../check.ts";
import { MissingOutput, readRenderedBytes } from "../output_file.ts";
import { lintSelectors, MARKUP } from "../selectors.ts";
import { isBinaryKind } from "../snapshots/content.ts";
import { textDifference } from "../snapshots/difference.ts";
import { compareWithSnapshot } from "../snapshots/file.ts";
import {
  labelOf,
  placeOf,
  requestsIn,
  SNAPSHOT_VALUE,
  type SnapshotRequest,
  type SnapshotValue,
} from "../snapshots/request.ts";
import { MASKED, stableText } from "../snapshots/stable_text.ts";
import { subjectOf } from "../snapshots/subject.ts";
import { ignored, type Located } from "../values.ts";
import { keepAdvice } from "./kept_source.ts";

/** Pandoc breaks the lines of `native` by their length, so only strings keep their spaces. */
function withoutLayout(native: string): string {
  return native.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1");
}

/** Such a snapshot would always match, and an update would overwrite the user's own work. */
function assertSeparateFile(path: string, files: (string | undefined)[]): void {
  const real = (file: string): string => kindOf(file) ? realpathSync(file) : file;
  if (!files.some((file) => file && real(file) === real(path))) return;
  const why = "the test reads or writes that file";
  throw new UserError(`${basename(path)} cannot be a snapshot: ${why}`, {
    fix: "Name another file, such as one in a folder `expected`.",
  });
}

async function checkSnapshot(
  asked: SnapshotRequest,
  output: Output,
  options: CheckOptions,
): Promise<Problem[]> {
  const { title, text, file, read } = await subjectOf(asked, output);
  const start = new RegExp(asked.from ?? "", "m");
  if (!start.test(text)) {
    return [{
      id: "no-start",
      subject: title,
      message: `${title} has no match of /${asked.from}/, where its snapshot starts`,
    }];
  }
  const stable = (text: string): string =>
    stableText(text.slice(Math.max(0, text.search(start))), output, asList(asked.masks));
  const actual = stable(text);
  if (actual.includes(MASKED) && !actual.replaceAll(MASKED, "").trim()) {
    return [{
      id: "all-masked",
      subject: title,
      message: `The masks leave nothing of ${title} to compare`,
      fix: "Narrow them.",
    }];
  }
  const kind = extname(file ?? "").toLowerCase();
  const normalize = kind === ".native" ? withoutLayout : String;
  async function compare(path: string): Promise<Problem | undefined> {
    const saved = await read(path);
    // The snapshot may be a plain copy of the output, so we also try it with the masks applied.
    const forms = [saved[0], ...saved.map(stable)];
    if (forms.some((form) => normalize(form) === normalize(actual))) return undefined;
    return await textDifference(title, path, forms[1], actual);
  }
  const { path: own, shared } = placeOf(asked, output);
  assertSeparateFile(own, [output.source, file, output.file]);
  const isShared = shared && !await compare(shared).catch(() => true);
  const path = isShared || (shared && !options.updateSnapshots) ? shared : own;
  // A golden file such as `expected.docx` must stay a real docx, so the output is copied to it.
  const isCopy = isBinaryKind(kind) && !SNAPSHOT_ENDING.test(path) &&
    extname(path).toLowerCase() === kind;
  const content = isCopy ? readRenderedBytes(file!) : actual;
  return await compareWithSnapshot({ path, content, compare: () => compare(path) }, options);
}

function inapplicableProblem(
  { selector, of = "output", name, file }: SnapshotRequest,
  { extension, lacks }: LintContext,
): Problem | undefined {
  if (name && file) return { message: "A snapshot takes `name` or `file`, not both" };
  if (selector && (of !== "output" || (extension && !MARKUP.includes(extension)))) {
    const what = of === "output" ? `a .${extension} file` : `\`of: ${of}\``;
    return { message: `A selector cannot apply to ${what}`, fix: "Remove `selector`." };
  }
  if (/^t/.test(of) && extension === "pdf" && lacks(`keep-${of}`)) {
    return { message: `This render does not keep the .${of} file`, fix: keepAdvice(of) };
  }
  return undefined;
}

async function lint(
  requests: Located<SnapshotRequest>[],
  context: LintContext,
): Promise<Problem[]> {
  const files = requests.map(({ item }) => (item.file ?? labelOf(item))?.toLowerCase());
  const problems = requests.flatMap(({ item, path }, at): Problem[] => {
    const problem = files.indexOf(files[at]) < at
      ? { message: "An earlier snapshot has the same file", fix: "Give this one a `name`." }
      : inapplicableProblem(item, context);
    return problem ? [{ ...problem, path }] : [];
  });
  const selectors = requests.flatMap(({ item: { selector }, path }) =>
    selector ? { item: selector, path: [...path, "selector"] } : []
  );
  return problems.length > 0 || !selectors[0] ? problems : await lintSelectors(selectors, context);
}

export const ensureSnapshotMatches: Check<SnapshotValue> = {
  name: "ensureSnapshotMatches",
  summary: "Compares the output with a file that `--update-snapshots` writes, ignoring paths, " +
    "versions and generated ids. Write `true`, or give the keys `selector`, `of`, `from`, " +
    "`masks`, `name` and `file`, which [Snapshots](snapshots.md) explains. For several " +
    "snapshots, give a list.",
  example: `- { selector: main, masks: ['\\d{4}-\\d\\d-\\d\\d'] }\n- { of: log }`,
  schema: SNAPSHOT_VALUE,
  reads: "output",
  hasSnapshots: true,
  lint: (value, context) =>
    value
      ? lint(requestsIn(value), context)
      : [ignored("With `false`, the snapshot", [], "Write `true`, or remove the check.")],
  async run(value, output, options) {
    const problems: Problem[] = [];
    for (const { item, path } of requestsIn(value)) {
      const found = await checkSnapshot(item, output, options).catch((error) => {
        if (!(error instanceof UserError) || error instanceof MissingOutput) throw error;
        return [{ message: error.message, fix: error.fix }];
      });
      problems.push(...found.map((problem) => ({ ...problem, path })));
    }
    return problems;
  },
};
