import { UserError } from "../base/errors.ts";
import type { Host } from "../base/host.ts";
import { siteTests } from "../discover/site_tests.ts";
import { findQuarto, GET_QUARTO } from "../render/tools.ts";
import { execute } from "./execute.ts";
import { type Flags, settingsOf } from "./flags.ts";
import { forEachQuarto, keepChanged, type Selection } from "./select.ts";

export async function siteCommand(dir: string, given: Flags, host: Host): Promise<number> {
  // `--output-dir` implies `--no-render`, since a render would write to another folder.
  const flags = given.outputDir === undefined ? given : { ...given, render: false };
  const { profiles, render, renderer, quarto } = settingsOf(flags, host);
  async function select(chosen: Flags): Promise<Selection> {
    const kept = await keepChanged(siteTests(dir, { ...flags, profiles }, host.cwd), chosen, host);
    return { ...kept, ...await forEachQuarto(kept.tests, flags, host) };
  }
  const selection = await select(flags);
  if (render && (renderer === "pandoc" || !findQuarto(quarto, host))) {
    throw new UserError("Cannot render the site: it needs Quarto", {
      fix: `${GET_QUARTO} Or check the output that is there, with --no-render.`,
    });
  }
  const reselect = (): Promise<Selection> => select({ ...flags, changed: undefined });
  return execute({ selection, reselect, roots: [], timings: new Map() }, flags, host);
}
