import { join } from "node:path";
import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { findEmbeddedPandoc, pandocRenderer } from "../render/pandoc/pandoc.ts";
import { type Checkout, checkoutAround } from "../render/quarto/checkout.ts";
import { coldQuarto } from "../render/quarto/cold.ts";
import { inspectQuarto } from "../render/quarto/installation.ts";
import { isKnownRelease, unknownStateOf } from "../render/quarto/releases.ts";
import { warmQuarto, type WarmSwitch } from "../render/quarto/warm.ts";
import type { RunQuarto } from "../render/quarto/wrapper.ts";
import type { Renderer } from "../render/renderer.ts";
import { findQuarto, GET_QUARTO } from "../render/tools.ts";
import { cacheFolder } from "../render/workspace.ts";
import type { Settings } from "./settings.ts";

/** What renders a run's documents: a Quarto, or embedded Pandoc. */
export interface Rendering {
  /** The `quarto` program, when that is what renders. */
  quarto?: string;
  version?: string;
  runQuarto?: RunQuarto;
  /** The folders in which that Quarto is installed. */
  installation?: string[];
  /** Such as "Quarto 1.9.38". */
  title: string;
  /** For cache keys; absent when the renderer could change unnoticed. */
  identity?: string;
  /** Present when Quarto runs from its source. */
  checkout?: Checkout;
  /** A new one, for one worker. */
  renderer(): Renderer;
}

export function withPandoc(host: Host, workspace: string): Rendering {
  const pandoc = findEmbeddedPandoc();
  return {
    title: pandoc ? `embedded Pandoc ${pandoc.version}` : "no renderer",
    identity: pandoc && `pandoc ${pandoc.version}`,
    renderer: () => pandocRenderer(pandoc, workspace, host.env),
  };
}

export async function withQuarto(
  program: string,
  wantsWarm: boolean,
  host: Host,
  workspace: string,
  note: (message: string) => void,
): Promise<Rendering> {
  const installation = await inspectQuarto(program, host.env, workspace);
  const { version, identity, warm, run, checkout } = installation;
  if (!checkout && checkoutAround(host.cwd)) {
    note(`Documents are rendered by "${program}", and not by the Quarto source that you are in`);
  }
  let isOn = wantsWarm;
  const warmSwitch: WarmSwitch = {
    isOn: () => isOn,
    turnOff(why) {
      if (isOn) note(`Warm workers are off, so each render starts Quarto anew: ${why}`);
      isOn = false;
    },
  };
  if ("unavailable" in warm) warmSwitch.turnOff(warm.unavailable);
  if (!checkout && !isKnownRelease(version)) {
    warmSwitch.turnOff(unknownStateOf(`Quarto ${version}`));
  }
  if (checkout && isOn) note(`Each render starts Quarto anew: ${unknownStateOf("its source")}`);
  const cold = coldQuarto(run);
  // A Quarto with no fixed identity, such as a checkout, keeps its themes for this run only.
  const folder = join(identity ? cacheFolder(host) : workspace, "themes");
  const known = {
    themes: { folder, quarto: identity ?? "" },
    release: checkout ? undefined : version,
  };
  return {
    quarto: program,
    version,
    runQuarto: run,
    installation: installation.folders,
    title: `Quarto ${version}${checkout ? " from source" : ""}`,
    identity,
    checkout,
    renderer: () => "unavailable" in warm ? cold : warmQuarto(warm, cold, warmSwitch, known),
  };
}

export function chooseQuarto(settings: Settings, host: Host): string | undefined {
  if (!settings.render || settings.renderer === "pandoc") return undefined;
  const program = findQuarto(settings.quarto, host);
  if (program || settings.renderer === "auto") return program;
  throw new UserError("Cannot use --renderer=quarto: Quarto was not found", { fix: GET_QUARTO });
}
