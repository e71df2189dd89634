import type { Finding } from "../model/finding.ts";
import { RunError } from "../render/run_error.ts";
import { type CallSite, conclude, findingsOf, placeOf } from "./failure.ts";
import { absolute } from "./paths.ts";
import type { TestContext } from "./types.ts";
import { limitBy } from "./worker_client.ts";

type Body = (place: CallSite) => Promise<Finding[]>;

/** Sets environment variables. Returns a function that restores them. */
function setVariables(env: Record<string, string>): () => void {
  const before = Object.keys(env).map((name) => [name, Deno.env.get(name)] as const);
  for (const [name, value] of Object.entries(env)) Deno.env.set(name, value);
  return () => {
    for (const [name, value] of before) {
      if (value === undefined) Deno.env.delete(name);
      else Deno.env.set(name, value);
    }
  };
}

async function withTimeout<Result>(
  milliseconds: number,
  work: () => Result,
): Promise<Awaited<Result>> {
  const controller = new AbortController();
  const { promise: timeUp, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => {
    const error = new RunError("timeout", `It timed out after ${milliseconds / 1000} s`, {
      fix: "Look for an endless loop or regex, or raise the context's `timeout`.",
    });
    reject(error);
    controller.abort(error);
  }, Math.min(milliseconds, 2 ** 31 - 1));
  limitBy(controller.signal);
  try {
    return await Promise.race([timeUp, work()]);
  } finally {
    clearTimeout(timer);
    limitBy(new AbortController().signal);
  }
}

async function runInContext(body: Body, context: TestContext, place: CallSite): Promise<Finding[]> {
  const { cwd = ".", env = {}, timeout = 600_000 } = context;
  const start = Deno.cwd();
  const folder = absolute(typeof cwd === "function" ? cwd() : cwd);
  const attempt = (rule: string, work: () => Promise<Finding[]>): Promise<Finding[]> =>
    withTimeout(timeout, () => {
      Deno.chdir(folder);
      return work();
    }).catch((error) => findingsOf(error, rule, place));
  const restore = setVariables(env);
  const findings = await attempt("case-failed", async () => {
    await context.setup?.();
    return body(place);
  });
  const teardownFindings = await attempt("teardown", async () => {
    await context.teardown?.();
    return [];
  });
  restore();
  Deno.chdir(start);
  return [...findings, ...teardownFindings];
}

/** Registers a test with Deno. `body` gives its findings, or throws. */
export function register(title: string, context: TestContext, body: Body): void {
  const name = context.name ? `${title} (${context.name})` : title;
  const place = placeOf();
  Deno.test({
    name,
    ignore: context.ignore,
    sanitizeOps: context.sanitize?.ops ?? false,
    sanitizeResources: context.sanitize?.resources ?? false,
    sanitizeExit: context.sanitize?.exit ?? true,
    async fn(test) {
      if (!context.prereq || await context.prereq()) {
        return conclude(name, await runInContext(body, context, place));
      }
      // Deno cannot skip a test that has begun. A run counts one with only ignored steps as skipped.
      await test.step({ name: "its prereq is not met", ignore: true, fn() {} });
    },
  });
}
