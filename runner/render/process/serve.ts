// The child's side of service.ts. It also runs on Quarto's own Deno, so it imports no package.
import process from "node:process";
import type { ErrorContext } from "../../base/errors.ts";
import type { CpuTime } from "../../model/report.ts";
import type { RunErrorRule } from "../../model/result.ts";

/** What the child sends back for one request. */
export interface Envelope<Reply> {
  reply?: Reply;
  error?: ErrorContext & { message: string; rule?: RunErrorRule };
  cpu: CpuTime;
  memory: number;
}

/** This process's CPU time. Linux adds that of finished children, in hundredths of a second. */
function cpuSoFar(): CpuTime {
  try {
    const fields = Deno.readTextFileSync("/proc/self/stat").split(") ").at(-1)!.split(" ");
    const [user, sys, childUser, childSys] = fields.slice(11, 15).map(Number);
    return { user: (user + childUser) / 100, sys: (sys + childSys) / 100 };
  } catch {
    const { user, system } = process.cpuUsage();
    return { user: user / 1e6, sys: system / 1e6 };
  }
}

/** Reads only between requests, because a pending read blocks one of Deno's few file threads. */
async function* requestLines(): AsyncGenerator<string> {
  const buffer = new Uint8Array(64 * 1024);
  const decoder = new TextDecoder();
  let partial = "";
  while (true) {
    const size = await Deno.stdin.read(buffer);
    if (size === null) return;
    const lines = decoder.decode(buffer.subarray(0, size), { stream: true }).split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? "";
    yield* lines;
  }
}

/** Answers requests until standard input closes. */
export async function serve<Request, Reply>(
  handle: (request: Request) => Promise<Reply>,
): Promise<void> {
  const token = Deno.args.at(-1);
  for await (const line of requestLines()) {
    const before = cpuSoFar();
    const outcome: Pick<Envelope<Reply>, "reply" | "error"> = {};
    try {
      outcome.reply = await handle(JSON.parse(line));
    } catch (error) {
      outcome.error = error instanceof Error
        ? { ...error, message: error.message }
        : { message: String(error) };
    }
    const after = cpuSoFar();
    const cpu = { user: after.user - before.user, sys: after.sys - before.sys };
    const envelope: Envelope<Reply> = { ...outcome, cpu, memory: Deno.memoryUsage().rss };
    const bytes = new TextEncoder().encode(`\n${token}${JSON.stringify(envelope)}\n`);
    for (let sent = 0; sent < bytes.length;) sent += await Deno.stdout.write(bytes.subarray(sent));
  }
}
