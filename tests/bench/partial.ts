// Times a site's second run, a failing run and a timeline against `quarto render`. Needs Quarto.
// Run: deno run -A tests/bench/partial.ts [PAGES [ROW...]], with rows among edit, failure, timeline, guard
import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { environment, QUARTO, ROOT } from "../command.ts";
import { scratch } from "../scratch.ts";
import { randomOf } from "../smoke/edited_sites.ts";
import { median, timed } from "./measure.ts";

const [size = "60", ...asked] = Deno.args;
const [PAGES, DATES, ROUNDS] = [Number(size), 7, 3];
const SMOKE = join(ROOT, "run-tests.sh");
const random = randomOf(1);

using machine = scratch({ "bin/quarto-smoke": `#!/bin/sh\nexec "${SMOKE}" "$@"\n` });
Deno.chmodSync(machine.path("bin/quarto-smoke"), 0o755);
const env = environment({ QUARTO_PATH: QUARTO, QUARTO_SMOKE_CACHE: machine.path("cache") });
env.PATH = machine.path("bin") + delimiter + env.PATH;
const REPORT = machine.path("report.json");

const postAt = (number) => `posts/post-${number}/index.qmd`;
const paragraphs = () =>
  Array.from({ length: 4 }, () => random.sentence() + random.sentence()).join("\n\n");
const post = (number) =>
  `---\ntitle: Post ${number}\ndate: 2020-01-${10 + number % 18}\ncategories: [c${
    number % 5
  }]\n---\n\n` +
  `${paragraphs()}\n\n## More\n\n${paragraphs()}\n`;

/** Laid out as `quarto create` does. `project` and `rest` go into its settings. */
function blog(posts, project = "", rest = "") {
  return scratch({
    "_quarto.yml": `project:\n  type: website\n${project}website:\n  title: Bench\n` +
      `  site-url: https://example.org\n  navbar:\n    left: [index.qmd]\nformat:\n  html:\n    toc: true\n${rest}`,
    "index.qmd": "---\ntitle: Home\nlisting: {contents: posts, sort: date desc, feed: true}\n---\n",
    ...Object.fromEntries(Array.from({ length: posts }, (_, at) => [postAt(at), post(at)])),
  });
}

function scheduled(posts, steps) {
  const site = blog(posts, steps, "metadata-files: [scheduled-docs_files/draft-list.yml]\n");
  const docs = Array.from(
    { length: posts },
    (_, at) => `    - {href: ${postAt(at)}, date: 2020-03-${10 + at % DATES}}\n`,
  );
  site.write(
    "_schedule.yml",
    `scheduled-docs:\n  draft-after: system-time\n  timezone: "+00:00"\n  docs:\n${docs.join("")}`,
  );
  return site;
}

/** Wall and processor seconds. The shell's `times` counts all that was waited for. */
async function measure(site, words, isPassing = true) {
  const { seconds, success, printed } = await timed(
    new Deno.Command("sh", {
      args: ["-c", '"$@"; code=$?; times; exit $code', "sh", ...words],
      ...{ cwd: site.dir, env, clearEnv: true, stdout: "piped", stderr: "piped" },
    }),
  );
  assert.equal(success, isPassing, printed);
  const times = [...printed.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  return { seconds, cpu: times.reduce((sum, [, m, s]) => sum + 60 * m + Number(s), 0) };
}

async function render(site) {
  const time = await measure(site, [QUARTO, "render"]);
  for (const name of ["_site", ".quarto"]) rmSync(site.path(name), { recursive: true });
  return time;
}

const check = (site, flags, isPassing) =>
  measure(site, [SMOKE, "site", `--reporter=json:${REPORT}`, ...flags], isPassing);
const reported = () => existsSync(REPORT) ? JSON.parse(readFileSync(REPORT, "utf8")).tests : [];
const counts = () => reported().map(({ rendered }) => rendered.count);

function row(title, ours, theirs) {
  const part = (key) =>
    `${ours[key].toFixed(1)} s against ${theirs[key].toFixed(1)} s, ${
      (ours[key] / theirs[key]).toFixed(2)
    }`;
  console.log(`${title}: ${part("seconds")}${ours.cpu ? `; processor ${part("cpu")}` : ""}`);
}

function medianRun(runs) {
  const [seconds, cpu] = ["seconds", "cpu"].map((key) => median(runs.map((run) => run[key])));
  return { seconds, cpu };
}

async function repeated(work) {
  const runs = [];
  for (let number = 0; number < ROUNDS; number++) runs.push(await work(number));
  return medianRun(runs);
}

async function watching(site) {
  const args = ["site", "--watch", `--reporter=json:${REPORT}`, "--reporter=terminal"];
  const child = new Deno.Command(SMOKE, {
    args,
    cwd: site.dir,
    env,
    clearEnv: true,
    stdout: "piped",
  }).spawn();
  const printed = child.stdout.pipeThrough(new TextDecoderStream()).values();
  const idle = async () => {
    for (let text = ""; !text.includes("Watching for changes");) {
      const { value, done } = await printed.next();
      assert.ok(!done, text);
      text += value;
    }
  };
  try {
    await idle();
    return await repeated(async (number) => {
      const began = performance.now();
      site.write(postAt(number), post(number));
      await idle();
      assert.deepEqual(counts(), [2]);
      return { seconds: (performance.now() - began) / 1000 };
    });
  } finally {
    child.kill("SIGINT");
    await child.status;
  }
}

async function timeline(title, steps) {
  using site = scheduled(PAGES / 2, steps);
  const renders = [];
  const ours = await repeated(async () => {
    renders.push(await render(site));
    return check(site, ["--timeline"]);
  });
  const whole = medianRun(renders);
  row(`${title}, ${DATES} dates and ${PAGES / 2} posts (pages rendered: ${counts()})`, ours, whole);
}

const APPLY = "  pre-render: quarto-smoke schedule --apply\n";
const ROWS = {
  async edit() {
    using site = blog(PAGES - 1);
    const whole = await render(site);
    row(`site --cache, the first time, ${PAGES} pages`, await check(site, ["--cache"]), whole);
    const again = await repeated(async (number) => {
      site.write(postAt(number), post(number));
      const time = await check(site, ["--cache"]);
      assert.deepEqual(counts(), [2]);
      return time;
    });
    row("site --cache, after one edit", again, whole);
    row("site --watch, after one edit", await watching(site), whole);
  },
  async failure() {
    using site = blog(PAGES / 2 - 1);
    const passing = await check(site, []);
    site.write(postAt(0), post(0).replace("title:", "draft: true\nformat: revealjs\ntitle:"));
    row(
      `a failing site against a passing one, ${PAGES / 2} pages`,
      await check(site, [], false),
      passing,
    );
  },
  timeline: () => timeline("site --timeline", APPLY),
  guard: () =>
    timeline("site --timeline with the guard", `${APPLY}  post-render: quarto-smoke guard\n`),
};

// Fills Quarto's caches of themes and ours of compiled code, which no row should pay for.
using small = blog(1);
await check(small, []);
for (const name of asked.length > 0 ? asked : Object.keys(ROWS)) await ROWS[name]();
