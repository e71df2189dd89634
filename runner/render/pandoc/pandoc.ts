import { createRequire } from "node:module";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../../base/errors.ts";
import { readSourceDocument } from "../../base/front_matter.ts";
import type { LogRecord } from "../../model/output.ts";
import { Fault } from "../fault.ts";
import { ownScript, siblingScript, standby } from "../process/service.ts";
import type { Renderer } from "../renderer.ts";
import { GET_QUARTO } from "../tools.ts";
import { endingOf } from "./formats.ts";
import { NEEDS_QUARTO_MARK } from "./lua.ts";
import { quartoFeature } from "./needs_quarto.ts";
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

export function needsQuarto(what: string, file?: string, line?: number): Fault {
  return new Fault("needs-quarto", `This document needs Quarto, for ${what}`, {
    file,
    line,
    fix: `${GET_QUARTO} To skip it without Quarto, add \`requires: [quarto]\` under \`tests.run\`.`,
  });
}

/** As in Quarto's log, whatever Pandoc and Lua print is INFO. */
function logOf(printed: string, { error, messages }: PandocReply): LogRecord[] {
  const warnings = messages.filter(({ verbosity }) => verbosity === "WARNING")
    .map(({ pretty }) => `[WARNING] ${pretty}\n`);
  const info = [printed, ...warnings].filter(Boolean)
    .map((msg) => ({ msg, level: 20, levelName: "INFO" }));
  return error
    ? [...info, { msg: error.replace(/^ERROR: /, ""), level: 40, levelName: "ERROR" }]
    : info;
}

export function pandocRenderer(
  pandoc: EmbeddedPandoc | undefined,
  workspace: string,
  env: Record<string, string>,
): Renderer {
  const launch = ownScript(siblingScript("pandoc_worker", import.meta.url), workspace, env);
  launch.args.push(pandoc?.binary ?? "");
  const worker = standby<PandocRequest, PandocReply>("Embedded Pandoc", launch);
  return {
    async render({ input, format = "html" }, signal) {
      if (!pandoc) {
        throw new UserError("Cannot render: neither Quarto nor the package pandoc-wasm is here", {
          fix: GET_QUARTO,
        });
      }
      const document = readSourceDocument(input);
      const feature = quartoFeature(input, format, document);
      if (feature) throw needsQuarto(feature.what, input, feature.line);
      const ending = endingOf(format, settingsFor(document, format)["output-ext"])!;
      const options = pandocOptions(input, format, ending, document);
      const folder = dirname(input);
      const { reply, printed, cpu } = await worker.get().ask({ folder, options }, signal);
      const call = printed.split(NEEDS_QUARTO_MARK)[1]?.split("\n")[0];
      if (call) throw needsQuarto(`${call} in a Lua filter`, input, document.lineOf(["filters"]));
      const log = logOf(printed, reply);
      return {
        exitCode: reply.error ? 1 : 0,
        log,
        printed: log.map(({ msg }) => msg).join(""),
        announced: join(folder, String(options["output-file"])),
        cpu,
      };
    },
    close: worker.close,
  };
}
