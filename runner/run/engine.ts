import { mkdirSync, writeFileSync } from "node:fs";
import { EOL } from "node:os";
import { delimiter, join } from "node:path";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { shellWord } from "../base/shell_words.ts";
import { findEmbeddedPandoc, pandocRenderer } from "../render/pandoc/pandoc.ts";
import { ownScript, siblingScript, type Standby, standby } from "../render/process/service.ts";
import { coldQuarto } from "../render/quarto/cold.ts";
import { inspectQuarto } from "../render/quarto/installation.ts";
import { warmQuarto, type WarmSwitch } from "../render/quarto/warm.ts";
import type { Renderer } from "../render/renderer.ts";
import { findQuarto, GET_QUARTO, pathVariable } from "../render/tools.ts";
import { createWorkspace, discard } from "../render/workspace.ts";
import type { CheckReply, CheckRequest } from "./check_worker.ts";
import type { Settings } from "./settings.ts";

/** The processes of one worker. They start on first use. */
export interface Lane {
  number: number;
  /** Warm where that is possible. */
  fast: Renderer;
  cold: Renderer;
  checker: Standby<CheckRequest, CheckReply>;
}

/** What outlives one pass over the tests, so that `--watch` keeps its workers warm. */
export interface Engine {
  workspace: string;
  /** With `quarto-smoke` on its PATH. */
  host: Host;
  /** The `quarto` program, when that is what renders. */
  quarto?: string;
  /** Such as "Quarto 1.10.18". */
  title: string;
  /** For cache keys; absent when the renderer could change unnoticed. */
  identity?: string;
  lane(number: number): Lane;
  close(): Promise<void>;
}

type Rendering = Pick<Engine, "quarto" | "title" | "identity"> & {
  renderers(): Pick<Lane, "fast" | "cold">;
};

/** Lets a project's `pre-render: quarto-smoke schedule --apply` work from a checkout too. */
function withSelfOnPath(host: Host, workspace: string): Host {
  const { command, args, env } = ownScript(siblingScript("../cli/main", import.meta.url), "", {});
  const bin = join(workspace, "bin");
  mkdirSync(bin);
  const words = [command, ...args];
  const variables = Object.entries(env).map((pair) => pair.join("="));
  const [name, lines] = host.os === "windows"
    ? ["quarto-smoke.cmd", [
      "@setlocal",
      ...variables.map((variable) => `@set "${variable}"`),
      `@${words.map((word) => `"${word}"`).join(" ")} %*`,
    ]]
    : ["quarto-smoke", [
      "#!/bin/sh",
      `export ${variables.map(shellWord).join(" ")}`,
      `exec ${words.map(shellWord).join(" ")} "$@"`,
    ]];
  writeFileSync(join(bin, name), lines.join(EOL) + EOL, { mode: 0o755 });
  const path = pathVariable(host.env);
  return { ...host, env: { ...host.env, [path]: `${bin}${delimiter}${host.env[path] ?? ""}` } };
}

function withPandoc(host: Host, workspace: string): Rendering {
  const pandoc = findEmbeddedPandoc();
  return {
    title: pandoc ? `embedded Pandoc ${pandoc.version}` : "no renderer",
    identity: pandoc && `pandoc ${pandoc.version}`,
    renderers() {
      const renderer = pandocRenderer(pandoc, workspace, host.env);
      return { fast: renderer, cold: renderer };
    },
  };
}

async function withQuarto(
  program: string,
  wantsWarm: boolean,
  host: Host,
  workspace: string,
  note: (message: string) => void,
): Promise<Rendering> {
  const { version, identity, warm } = await inspectQuarto(program, host.env, workspace);
  let isOn = wantsWarm;
  const warmSwitch: WarmSwitch = {
    isOn: () => isOn,
    turnOff(why) {
      if (isOn) note(`Warm workers are off, so each render starts Quarto anew: ${why}`);
      isOn = false;
    },
  };
  if ("unavailable" in warm) warmSwitch.turnOff(warm.unavailable);
  const cold = coldQuarto(program);
  return {
    quarto: program,
    title: `Quarto ${version}`,
    identity,
    renderers: () => ({
      cold,
      fast: "unavailable" in warm ? cold : warmQuarto(warm, cold, warmSwitch),
    }),
  };
}

function chooseQuarto(settings: Settings, host: Host): string | undefined {
  if (!settings.render || settings.renderer === "pandoc") return undefined;
  const program = findQuarto(settings.quarto, host);
  if (program || settings.renderer === "auto") return program;
  throw new UserError("Cannot use --renderer=quarto: Quarto was not found", { fix: GET_QUARTO });
}

export async function startEngine(
  settings: Settings,
  caller: Host,
  note: (message: string) => void,
): Promise<Engine> {
  const program = chooseQuarto(settings, caller);
  const workspace = createWorkspace(caller.env);
  addEventListener("unload", () => discard(workspace));
  const host = withSelfOnPath(caller, workspace);
  // Quarto numbers its trace files through a process's life.
  const rendering = program
    ? await withQuarto(program, !settings.cold && !settings.trace, host, workspace, note)
    : withPandoc(host, workspace);
  const checks = ownScript(siblingScript("check_worker", import.meta.url), host.cwd, host.env);
  const lanes = new Map<number, Lane>();
  return {
    ...rendering,
    workspace,
    host,
    lane(number) {
      const lane = lanes.get(number) ??
        { number, ...rendering.renderers(), checker: standby("The checking process", checks) };
      lanes.set(number, lane);
      return lane;
    },
    async close() {
      await Promise.all(
        [...lanes.values()].flatMap((lane) => [lane.fast.close(), lane.checker.close()]),
      );
      discard(workspace);
    },
  };
}
