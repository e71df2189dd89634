// Runs checks in a process of its own, where a regex that never ends can be killed.
import { currentMachine } from "../base/host.ts";
import type { Output } from "../model/output.ts";
import type { Verdict } from "../model/result.ts";
import type { RenderedTest } from "../model/test.ts";
import { serve } from "../render/process/serve.ts";
import type { CheckOptions } from "../verify/check.ts";
import { projectFailure } from "../verify/log/project_failure.ts";
import { checkTools } from "./check_tools.ts";

export interface CheckRequest {
  test: RenderedTest;
  output: Output;
  options: Pick<CheckOptions, "updateSnapshots" | "skipSnapshots">;
}

const tools = checkTools(currentMachine(), Deno.args[0]);

/** Kept, because a repeated `import()` is not free. */
let documents: Promise<typeof import("../verify/verify.ts")> | undefined;

// While the first render is under way, preload the modules that most checks need.
const idle = setTimeout(() => {
  documents = import("../verify/verify.ts");
  import("../verify/html.ts");
}, 50);

await serve(async ({ test, output, options }: CheckRequest): Promise<Verdict> => {
  clearTimeout(idle);
  if (output.isOfProject && output.exitCode !== 0) {
    return { findings: [projectFailure(output)], fault: "set-up" };
  }
  if (test.kind === "site") {
    const { checkSite } = await import("../verify/site/check_site.ts");
    const { siteOf } = await import("../verify/site/expectations.ts");
    const { request } = siteOf(output, "site");
    // Started here, so that a missing browser is a `machine` error and not a finding about a page.
    const browser = test.browser ? await tools.browser().then(() => tools.browser) : undefined;
    const { findings, site } = await checkSite({ ...request, browser, outputDir: test.outputDir });
    return { findings, site };
  }
  documents ??= import("../verify/verify.ts");
  return (await documents).verify(test.expectations, output, { ...options, ...tools });
});
