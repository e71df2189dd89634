// A site here is a table of faults that do not bear on one another, so two renders prove them all.
//
// site  name, rows     What it is, and its faults.
//       files, config  Its sound files by name, and what _quarto.yml holds.
//       needs          The tools, beside Quarto.
//       isOld          It is rendered before `make`, and the faults are found with no render.
//       rendersItself  The same, but `make` does all the rendering.
//       isFinal        The fixes leave the output as it should be, so no render follows them.
//       browser        It is checked with --browser.
// row   rule, cause    The rule, or the rules, that must find the fault, and what the fault is.
//       files, config  What it adds to the site.
//       make           What else makes the fault.
//       on             Tells its finding from others. By default that is about one of its files.
//       fix            What the printed fix must match.
//       follow         Does what the fix says. It gets the site, and then the groups of `fix`.
import assert from "node:assert/strict";
import { siteTests } from "../../../runner/discover/site_tests.ts";
import { runTest } from "../../../runner/run/pipeline.ts";
import { startRun } from "../../../runner/run/run.ts";
import { DEFAULT_SETTINGS } from "../../../runner/run/settings.ts";
import { startWorkers } from "../../../runner/run/workers.ts";
import { environment, QUARTO } from "../../command.ts";
import { assertIdentified } from "../../early_baseline.ts";
import { recordingHost } from "../../results.ts";
import { lacks } from "../../tools.ts";
import { editableSite } from "./editing.ts";

const describe = ({ rule, page, file, message }) => `${rule} ${page} ${file} ${message}`;

export function listed(findings) {
  return findings.map((each) => `${describe(each)}\n    ${each.fix ?? each.detail}`).join("\n");
}

/** What a row's pattern takes from the fix of each of its rules, or `undefined` if one differs. */
export function adviceOf({ rule, fix, on, files }, findings) {
  const own = findings.filter((each) =>
    on ? on.test(describe(each)) : !files || each.page in files || each.file in files
  );
  const matches = [rule].flat().map((name) =>
    own.filter((each) => each.rule === name).map((each) => fix.exec(each.fix ?? "")).find(Boolean)
  );
  return matches.every(Boolean) ? matches[0].slice(1) : undefined;
}

/** Runs a program in the site, as its owner would. It must succeed. */
async function runIn(site, env, [program, ...args]) {
  const { success, stdout, stderr } = await new Deno.Command(program, {
    args,
    cwd: site.dir,
    env,
    clearEnv: true,
  }).output();
  assert.ok(success, [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("\n"));
}

/** A warm Quarto remembers front matter by its path, so each check has a folder of its own. */
async function checkOnce({ dir }, workers, { render, browser }) {
  const moved = `${dir}-${crypto.randomUUID()}`;
  Deno.renameSync(dir, moved);
  try {
    const [test] = siteTests(".", { profiles: [] }, moved);
    const run = startRun({ ...workers, settings: { ...workers.settings, render } });
    return await runTest({ ...test, browser }, workers.get(0), run);
  } finally {
    Deno.renameSync(moved, dir);
  }
}

async function followAdvice({ rows, isOld, rendersItself, isFinal, browser, ...sound }, workers) {
  using folder = editableSite();
  const site = {
    ...folder,
    run: (line, env = workers.host.env) => runIn(folder, env, line.split(" ")),
  };
  const check = (render) => checkOnce(site, workers, { render, browser });
  for (const { files = {}, config = {} } of [sound, ...rows]) {
    for (const [name, content] of Object.entries(files)) site.write(name, content);
    site.merge(config);
  }
  if (isOld) {
    const { findings } = await check(true);
    assert.equal(listed(findings), "", "The site must be sound before its output grows old");
  }
  for (const { make } of rows) await make?.(site);

  const { findings } = await check(!isOld && !rendersItself);
  assertIdentified(findings, site.dir);
  const advice = rows.map((row) => adviceOf(row, findings));
  const unmet = rows.filter((_, index) => !advice[index]).map((row) => `${row.rule}: ${row.cause}`);
  assert.ok(!unmet[0], `No such fix for\n${unmet.join("\n")}\namong\n${listed(findings)}`);
  for (const [index, { follow }] of rows.entries()) await follow?.(site, ...advice[index]);

  const after = await check(!isFinal);
  assert.ok(after.status === "passed", `The fixes have left\n${listed(after.findings)}`);
}

/**
 * Does for each site what `site --strict --in-place` does, follows the fixes, and does it again. It
 * calls the pipeline itself, so that the sites share a warm worker.
 */
export function adviceTest(name, sites) {
  Deno.test(name, { ignore: lacks("quarto") }, async (t) => {
    const settings = { ...DEFAULT_SETTINGS, strict: true, inPlace: true };
    const host = recordingHost(Deno.cwd(), environment({ QUARTO_PATH: QUARTO }));
    const workers = await startWorkers(settings, host);
    try {
      for (const site of sites) {
        const ignore = lacks(...site.needs ?? []);
        await t.step({ name: site.name, ignore, fn: () => followAdvice(site, workers) });
      }
    } finally {
      await workers.close();
    }
  });
}
