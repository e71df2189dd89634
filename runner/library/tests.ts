import { UserError } from "../base/errors.ts";
import { currentMachine, currentVariables } from "../base/host.ts";
import { relativePosix } from "../base/paths.ts";
import { type Finding, hasErrors } from "../model/finding.ts";
import { findQuarto } from "../render/tools.ts";
import { type CallSite, findingsOf, placed, record } from "./failure.ts";
import { absolute, pathText } from "./paths.ts";
import type { Opened, OpenRequest } from "./protocol.ts";
import { register } from "./register.ts";
import { valuesOf } from "./table_check.ts";
import type { Execution, Path, TestContext, Verify } from "./types.ts";
import { ask, sandboxed, SETTINGS } from "./worker_client.ts";

type Command = Pick<OpenRequest, "command" | "args" | "checksSite" | "hasSupportingFiles">;

function requestFor(command: Command, checks: Verify[]): OpenRequest {
  const messages = valuesOf<{ level: string; regex: string; negate?: boolean }>(
    checks,
    "printsMessage",
  ).filter(({ negate }) => !negate);
  const moments = new Set(valuesOf<{ at?: string }>(checks, "ensureSchedule").map(({ at }) => at));
  if (moments.size > 1) {
    throw new UserError("One test is one render, so it takes one `at`", {
      fix: "Write a test for each moment.",
    });
  }
  return {
    ...command,
    kind: "open",
    cwd: Deno.cwd(),
    env: currentVariables(),
    mayFail: valuesOf(checks, "shouldError").length > 0 ||
      messages.some(({ level }) => level === "ERROR"),
    expectedMessages: messages.map(({ regex }) => regex),
    needsSite: checks.some(({ name }) => /^ensure(?:Drafts|Listing|Schedule)$/.test(name)),
    at: [...moments][0],
  };
}

function executionOf({ renderer, exitCode, printed, outputFile }: Opened): Execution {
  return { renderer, exitCode, printed, outputFile, path: (path) => sandboxed(absolute(path)) };
}

/** Every check runs, so that one failure does not hide the next. */
async function runCommand(command: Command, checks: Verify[], place: CallSite): Promise<Finding[]> {
  const request = requestFor(command, checks);
  const opened = await ask(request);
  const findings = placed(opened.findings, place);
  Deno.chdir(opened.cwd);
  for (const check of opened.exitCode === 0 || request.mayFail ? checks : []) {
    try {
      await check.verify(opened.log, executionOf(opened));
    } catch (error) {
      findings.push(...findingsOf(error, check.name, place));
    }
  }
  Deno.chdir(request.cwd);
  const { findings: closingFindings, outputs } = await ask({ kind: "close" });
  record({ findings: [], outputs, site: opened.site });
  findings.push(...placed(closingFindings, place));
  if (hasErrors(findings)) console.error(opened.printed);
  return findings;
}

/** A name that is the same in every checkout. */
function displayPath(path: Path): string {
  return path instanceof URL ? relativePosix(Deno.cwd(), pathText(path)) : path;
}

/**
 * Registers a test that runs `quarto CMD ARGS` in a sandbox and then the checks. The command has
 * to succeed, unless the checks include `shouldError`, or `printsMessage` at level ERROR.
 *
 * @example
 * ```ts
 * testQuartoCmd("convert", ["notes.qmd"], [fileExists("notes.ipynb")]);
 * ```
 */
export function testQuartoCmd(
  cmd: string,
  args: string[],
  verify: Verify[],
  context: TestContext = {},
  name: string = ["quarto", cmd, ...args].join(" "),
): void {
  register(name, context, (place) => runCommand({ command: cmd, args }, verify, place));
}

/**
 * Registers a test that renders `input` to the format `to`: with Quarto, or else with embedded
 * Pandoc. The render has to write its output, and under Quarto a `NAME_files` folder unless
 * `noSupporting` says that there must be none. `args` are more arguments for Quarto.
 *
 * @example
 * ```ts
 * testRender("report.qmd", "html", false, [ensureHtmlElements("report.html", ["h2"])]);
 * ```
 */
export function testRender(
  input: Path,
  to: string,
  noSupporting: boolean,
  verify: Verify[] = [],
  context: TestContext = {},
  args: string[] = [],
  _projectOutDir?: string,
): void {
  const rest = ["--to", to, ...args];
  const command = {
    command: "render",
    args: [pathText(input).replace(/^-/, "./-"), ...rest],
    hasSupportingFiles: /[\\/]$/.test(pathText(input)) ? undefined : !noSupporting,
  };
  const name = ["quarto render", displayPath(input), ...rest].join(" ");
  register(name, context, (place) => runCommand(command, verify, place));
}

/**
 * Registers a test that renders a website or book, applies the rules of `quarto-smoke site`, and
 * then runs the checks.
 *
 * @example
 * ```ts
 * testSite("blog", [ensureDrafts({ hidden: ["posts/exam.qmd"] })]);
 * ```
 */
export function testSite(dir: Path, verify: Verify[] = [], context: TestContext = {}): void {
  const command = { command: "render", args: [pathText(dir)], checksSite: true };
  register(
    `site ${displayPath(dir)}`,
    { timeout: 3_600_000, ...context },
    (place) => runCommand(command, verify, place),
  );
}

/**
 * Registers a test that runs a function in a context, with no command and no sandbox.
 *
 * @example
 * ```ts
 * unitTest("the logo is there", () => Deno.stat("logo.svg"), { cwd: "assets" });
 * ```
 */
export function unitTest(name: string, test: () => unknown, context: TestContext = {}): void {
  register(name, context, async () => {
    await test();
    return [];
  });
}

/**
 * Whether renders go to Quarto, and not to embedded Pandoc.
 *
 * @example
 * ```ts
 * testRender("callouts.qmd", "html", false, [], { prereq: hasQuarto });
 * ```
 */
export function hasQuarto(): boolean {
  return SETTINGS.renderer !== "pandoc" && findQuarto(undefined, currentMachine()) !== undefined;
}
