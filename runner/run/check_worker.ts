// Runs checks in a process of its own, where a regex that never ends can be killed.
import type { Finding } from "../model/finding.ts";
import type { Output } from "../model/output.ts";
import type { SiteSummary } from "../model/report.ts";
import type { Expectation } from "../model/test.ts";
import { serve } from "../render/process/serve.ts";
import type { CheckOptions } from "../verify/check.ts";

export type CheckRequest =
  | { kind: "document"; expectations: Expectation[]; output: Output; options: CheckOptions }
  | { kind: "site"; projectDir: string; profiles: string[]; at?: string; now: string };

export interface CheckReply {
  findings: Finding[];
  site?: SiteSummary;
}

/** Kept, because a repeated `import()` is not free. */
let documents: Promise<typeof import("../verify/verify.ts")> | undefined;

// With no request waiting, a render is under way: time to load what the commonest checks need.
const idle = setTimeout(() => {
  documents = import("../verify/verify.ts");
  import("../verify/html.ts");
}, 50);

await serve(async (request: CheckRequest): Promise<CheckReply> => {
  clearTimeout(idle);
  if (request.kind === "site") {
    const { checkSite } = await import("../verify/site/check_site.ts");
    const { findings, site } = await checkSite(request);
    return { findings, site };
  }
  documents ??= import("../verify/verify.ts");
  return (await documents).verify(request.expectations, request.output, request.options);
});
