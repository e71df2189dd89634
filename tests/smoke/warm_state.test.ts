// A warm worker renders two versions of a document in one folder. What it writes for the second
// must be, byte for byte, what a new Quarto process writes.
import assert from "node:assert/strict";
import { readdirSync, rmSync, utimesSync } from "node:fs";
import { stringify } from "yaml";
import { environment, QUARTO } from "../command.ts";
import { differingFiles, filesUnder, openRenderer } from "../renders.ts";
import { scratch } from "../scratch.ts";
import { lacks, olderQuartoEnv } from "../tools.ts";
import { pathOptions } from "./path_options.ts";
import { markerOf, NOT_TRIED, SAMPLES } from "./path_samples.ts";

/** TESTS_QUARTO=1.4 runs this file on that release. */
const OLDER = Deno.env.get("TESTS_QUARTO");
/** TESTS_SAMPLES=book runs the samples whose names match. */
const CHOSEN = new RegExp(Deno.env.get("TESTS_SAMPLES") ?? "");
const ignore = lacks(OLDER ? `quarto-${OLDER}` : "quarto");
const quartoEnv = () => environment(OLDER ? olderQuartoEnv(OLDER) : { QUARTO_PATH: QUARTO });

/** A sitemap holds the time of the render. A busy, cold Quarto can leave a book's last chapter unindexed. */
const VARIES = /sitemap\.xml$|_book.search\.json$/;

function writeSample(home, sample, version, project, plainDocx) {
  for (const name of readdirSync(home.dir)) rmSync(home.path(name), { recursive: true });
  const matter = stringify({ title: "Tides", ...sample.options?.(version) });
  home.write("index.qmd", `---\n${matter}---\n\n${sample.body ?? "Text"}\n`);
  if (project) home.write("_quarto.yml", stringify(project));
  for (const [name, make] of Object.entries(sample.files)) {
    home.write(name, make(markerOf(name, version), version, plainDocx));
  }
  // A cache that goes by the time of a file must not help either.
  for (const name of readdirSync(home.dir)) utimesSync(home.path(name), 1e9, 1e9);
}

async function renderSample(quarto, home, { format }, isWarm) {
  const sources = filesUnder(home.dir);
  const input = format ? home.path("index.qmd") : home.dir;
  const rendered = await quarto.render({ cwd: home.dir, input, format, isWarm });
  assert.equal(rendered.exitCode, 0, rendered.printed);
  return { ...rendered, files: filesUnder(home.dir), sources };
}

async function plainDocxOf(quarto) {
  using home = scratch({ "index.qmd": "Text" });
  await renderSample(quarto, home, { format: "docx" }, true);
  return Deno.readFileSync(home.path("index.docx"));
}

/** Returns all the text that the render wrote. */
async function assertSameAsCold(quarto, sample, project, plainDocx) {
  using home = scratch();
  const render = (version, isWarm) => {
    writeSample(home, sample, version, project, plainDocx);
    return renderSample(quarto, home, sample, isWarm);
  };
  const first = await render("one", true);
  const warm = await render("two", true);
  const cold = await render("two", false);
  assert.ok(
    first.worker && first.worker === warm.worker,
    `no one worker did both: ${warm.printed}`,
  );
  assert.deepEqual(differingFiles(warm.files, cold.files).filter((name) => !VARIES.test(name)), []);
  return differingFiles(cold.sources, cold.files).map((name) => cold.files[name]).join("\n");
}

const IN_PROJECT = { project: { type: "default", "output-dir": "out" } };

Deno.test("a warm worker writes what a new process writes, whatever it rendered before", {
  ignore,
}, async (test) => {
  // Other tests' cold renders would share Quarto's Sass cache with ours.
  using cache = scratch();
  await using quarto = await openRenderer({ ...quartoEnv(), XDG_CACHE_HOME: cache.dir });
  const plainDocx = await plainDocxOf(quarto);
  for (const sample of SAMPLES) {
    if (OLDER < sample.since || !CHOSEN.test(sample.name)) continue;
    await test.step(sample.name, async () => {
      let written = "";
      for (const project of sample.project ? [sample.project] : [undefined, IN_PROJECT]) {
        written += await assertSameAsCold(quarto, sample, project, plainDocx);
      }
      const unseen = Object.keys(sample.files).filter((name) =>
        !sample.unmarked?.includes(name) && !written.includes(markerOf(name, "two"))
      );
      assert.deepEqual(unseen, [], "these files had no effect, so they test nothing");
    });
  }
  assert.deepEqual(quarto.notes, []);
});

/** Names such as "website.navbar.logo", for each value in `options` that is no mapping. */
function namesIn(options = {}) {
  return Object.entries(options).flatMap(([key, value]) =>
    value.constructor === Object ? namesIn(value).map((name) => `${key}.${name}`) : key
  );
}

Deno.test("each option that takes a path is in a sample, or has a reason not to be", {
  ignore,
}, async () => {
  await using quarto = await openRenderer(quartoEnv());
  const options = pathOptions(quarto.installation[0]);
  const tried = SAMPLES.flatMap(({ options, project }) => namesIn({ ...options?.(), ...project }));
  const known = [...tried, ...Object.values(NOT_TRIED).flat()];
  const isKnown = (option) => known.some((name) => `${option}.`.startsWith(`${name}.`));
  assert.ok(options.includes("language") && options.includes("listing.template"));
  assert.deepEqual(options.filter((option) => !isKnown(option)), []);
});
