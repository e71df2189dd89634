import { createRequire } from "node:module";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../../base/errors.ts";
import { relativePosix } from "../../base/paths.ts";
import { readSourceDocument } from "../../document/source.ts";
import type { LogRecord } from "../../model/output.ts";
import { isLuaSuite } from "../../model/test.ts";
import { RunError } from "../run_error.ts";
import { ownScript, serviceOnDemand, siblingScript } from "../process/service.ts";
import type { Rendered, Renderer, RenderRequest } from "../renderer.ts";
import { GET_QUARTO } from "../tools.ts";
import { filterFiles } from "./extension_filters.ts";
import { endingOf } from "./formats.ts";
import { NEEDS_QUARTO_MARK } from "./lua.ts";
import { quartoFeature, runsOnPandoc } from "./needs_quarto.ts";
import { pandocOptions, settingsFor } from "./options.ts";
import type { PandocReply, PandocRequest } from "./pandoc_worker.ts";

export interface EmbeddedPandoc {
  version: string;
  binary: string;
}

/** The optional package `pandoc-wasm`, if it is installed. */
export function findEmbeddedPandoc(): EmbeddedPandoc | undefined {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve("pandoc-wasm"));
    const version = readFileSync(join(folder, "..", "pandoc-version.txt"), "utf8").trim();
    return { version, binary: join(folder, "pandoc.wasm") };
  } catch {
    return undefined;
  }
}

export function needsQuarto(what: string, file?: string, line?: number): RunError {
  return new RunError("needs-quarto", `This document needs Quarto, for ${what}`, {
    file,
    line,
    fix: `${GET_QUARTO} To skip it without Quarto, add \`requires: [quarto]\` under \`tests.run\`.`,
  });
}

function errorOf({ error }: PandocReply): string {
  return error.replace(/^ERROR: /, "");
}

/** As in Quarto's log, whatever Pandoc and Lua print is INFO. */
function logOf(printed: string, reply: PandocReply): LogRecord[] {
  const warnings = reply.messages.filter(({ verbosity }) => verbosity === "WARNING")
    .map(({ pretty }) => `[WARNING] ${pretty}\n`);
  const info = [printed, ...warnings].filter(Boolean)
    .map((msg) => ({ msg, level: 20, levelName: "INFO" }));
  return reply.error ? [...info, { msg: errorOf(reply), level: 40, levelName: "ERROR" }] : info;
}

export function pandocRenderer(
  pandoc: EmbeddedPandoc | undefined,
  workspace: string,
  env: Record<string, string>,
): Renderer {
  const launch = ownScript(siblingScript("pandoc_worker", import.meta.url), workspace, env);
  launch.args.push(pandoc?.binary ?? "");
  const worker = serviceOnDemand<PandocRequest, PandocReply>("Embedded Pandoc", launch);

  async function runSuite(
    { input, sandbox }: RenderRequest,
    signal: AbortSignal,
  ): Promise<Rendered> {
    const options = { from: "markdown", to: "plain", filters: [] };
    const request = { folder: sandbox.cwd, options, suite: relativePosix(sandbox.cwd, input) };
    const { reply, printed, cpu } = await worker.get().ask(request, signal);
    const exitCode = reply.exitCode ?? (reply.error ? 1 : 0);
    return { exitCode, log: [], printed: printed + errorOf(reply), announced: input, cpu };
  }

  async function convert(input: string, format: string, signal: AbortSignal): Promise<Rendered> {
    const document = readSourceDocument(input);
    const feature = quartoFeature(input, format, document);
    if (feature) throw needsQuarto(feature.what, input, feature.line);
    const ending = endingOf(format, settingsFor(document, format)["output-ext"])!;
    const options = pandocOptions(input, format, ending, document);
    const folder = dirname(input);
    const line = document.lineOf(["filters"]);
    try {
      options.filters = options.filters.flatMap((name) => filterFiles(name, folder));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      const message = [error.file, error.message].filter(Boolean).join(": ");
      return { exitCode: 1, log: logOf("", { error: message, messages: [] }), printed: message };
    }
    const other = options.filters.find((name) => !runsOnPandoc(name));
    if (other) throw needsQuarto(`the filter "${other}"`, input, line);
    const { reply, printed, cpu } = await worker.get().ask({ folder, options }, signal);
    const call = printed.split(NEEDS_QUARTO_MARK)[1]?.split("\n")[0];
    if (call) throw needsQuarto(`${call} in a Lua filter`, input, line);
    const log = logOf(printed, reply);
    return {
      exitCode: reply.exitCode ?? (reply.error ? 1 : 0),
      log,
      printed: log.map(({ msg }) => msg).join(""),
      announced: join(folder, String(options["output-file"])),
      cpu,
    };
  }

  return {
    render(request, signal) {
      if (!pandoc) {
        throw new UserError("Cannot render: neither Quarto nor the package pandoc-wasm is here", {
          fix: GET_QUARTO,
        });
      }
      const { input, format = "html" } = request;
      return isLuaSuite(input) ? runSuite(request, signal) : convert(input, format, signal);
    },
    close: worker.close,
  };
}
