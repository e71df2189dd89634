import type { Result } from "../model/result.ts";
import type { RenderedTest, Test } from "../model/test.ts";
import { withRealPaths } from "../render/sandbox/real_paths.ts";
import { type Batch, prepare, type Prepared } from "./prepare.ts";
import { render } from "./render.ts";
import { conclude, resultOf, verdictOfError } from "./result.ts";
import { deadline, type Run } from "./run.ts";
import type { Worker } from "./workers.ts";

/** A function that runs a test. The cache, the cold confirmation and retries each wrap one. */
export type Pipeline = (test: Test, worker: Worker) => Promise<Result>;

/** Runs one document or site. The command line, suites and `init` all call this. */
export async function runTest(
  test: RenderedTest,
  worker: Worker,
  run: Run,
  batch: Batch = { tests: [test], sandboxes: [] },
): Promise<Result> {
  using limit = deadline(test, run);
  let sandbox: Prepared | undefined;
  try {
    sandbox = await prepare(test, batch, worker, run);
    const output = await render(test, sandbox, worker, run, limit.signal);
    const verdict = await worker.verify(test, output, limit.signal(), sandbox);
    return resultOf(test, conclude(test, output, verdict, sandbox, run), run);
  } catch (error) {
    return resultOf(test, withRealPaths(verdictOfError(error, sandbox?.isWarm), sandbox), run);
  } finally {
    if (batch.tests.length === 1) sandbox?.remove();
  }
}
