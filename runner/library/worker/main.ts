// Renders and checks for one suite. A test's time-out ends it, and the next test starts another.
import { UserError } from "../../base/errors.ts";
import type { Host } from "../../base/host.ts";
import { serve } from "../../render/process/serve.ts";
import { TREE_MARK } from "../../render/process/tree.ts";
import { readSources, type RunContext } from "../../run/context.ts";
import { keepOutputs } from "../../run/leftovers.ts";
import { SUITE_VARIABLE, type SuiteSettings } from "../../run/suites/settings.ts";
import { inUsersTerms } from "../../run/users_terms.ts";
import { standaloneContext } from "../../setup/standalone.ts";
import type { Opened, OpenRequest, Request } from "../protocol.ts";
import { execute, type Executed } from "./execute.ts";
import { judgeCheck, judgeCommand } from "./judge.ts";
import { profilesIn } from "./render_call.ts";

const env = Deno.env.toObject();
const settings: SuiteSettings = JSON.parse(env[SUITE_VARIABLE] || "{}");
const host: Host = {
  cwd: Deno.cwd(),
  env: { ...env, TMPDIR: Deno.args[0] },
  os: Deno.build.os,
  now: () => new Date(),
  out: console.error,
  err: console.error,
};

let base: Promise<RunContext> | undefined;
let executed: Executed | undefined;

/** Each test sees the sources, and the variables, as they are when it starts. */
async function contextFor(asked: OpenRequest): Promise<RunContext> {
  const context = await (base ??= standaloneContext(settings, host));
  const changed = Object.entries(asked.env)
    .filter(([name, value]) => env[name] !== value && name !== TREE_MARK);
  return {
    ...context,
    ...readSources(profilesIn(asked.args, asked.env)),
    // A warm worker has read some variables once and for all.
    settings: { ...context.settings, cold: context.settings.cold || changed.length > 0 },
    host: { ...context.host, env: { ...context.host.env, ...Object.fromEntries(changed) } },
  };
}

async function open(asked: OpenRequest): Promise<Opened> {
  executed = await execute(asked, await contextFor(asked));
  const { sandbox, output: { renderer, exitCode, log, file, input, written = [] } } = executed;
  const keeps = settings.keepOutputs && !settings.inPlace && written.length > 0;
  return {
    ...await judgeCommand(asked, executed),
    ...{ renderer, exitCode, log, outputFile: file },
    printed: inUsersTerms({ findings: [], printed: executed.printed }, sandbox).printed!,
    outputs: keeps ? keepOutputs(written, file ?? input, env) : undefined,
    root: settings.inPlace ? undefined : sandbox.root,
    cwd: sandbox.inside(asked.cwd),
  };
}

/** A sandbox's path is gone by the time that anyone reads the error. */
function withoutSandbox(error: unknown): never {
  const isSandboxed = error instanceof UserError && error.file?.startsWith(Deno.args[0]);
  throw isSandboxed ? Object.assign(error, { file: undefined, line: undefined }) : error;
}

await serve(async (request: Request) => {
  if (request.kind === "check") {
    return judgeCheck(request, executed, { updateSnapshots: settings.updateSnapshots ?? false });
  }
  executed?.sandbox.remove();
  executed = undefined;
  return request.kind === "open" ? await open(request).catch(withoutSandbox) : null;
});
