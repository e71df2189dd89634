// Runs checks in a process of its own, where a regex that never ends can be killed.
import type { Finding } from "../base/finding.ts";
import { serve } from "../render/process/serve.ts";
import type { SiteSummary } from "../report/report.ts";
import type { CheckOptions, Expectation } from "../verify/check.ts";
import type { Output } from "../verify/output.ts";

export type CheckRequest =
  | { kind: "document"; expectations: Expectation[]; output: Output; options: CheckOptions }
  | { kind: "site"; projectDir: string; profiles: string[]; at?: string; now: string };

export interface CheckReply {
  findings: Finding[];
  site?: SiteSummary;
}

const documents = import("../verify/verify.ts");
let isIdle = true;
// While the first render runs there is time to load what the commonest checks need.
documents.then(() => isIdle ? import("../verify/html.ts") : undefined);

await serve(async (request: CheckRequest): Promise<CheckReply> => {
  isIdle = false;
  if (request.kind === "site") {
    const { checkSite } = await import("../verify/site/check_site.ts");
    const { findings, site } = await checkSite(request);
    return { findings, site };
  }
  return (await documents).verify(request.expectations, request.output, request.options);
});
