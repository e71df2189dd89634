// Times `quarto-smoke site --no-render` from start to exit on blogs of 1,000 and 10,000 pages.
// If lychee is on PATH, it checks the same output in turn with each run.
// Run: deno run -A tests/bench/site.ts [SIZE...]
import assert from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../command.ts";
import { scratch } from "../scratch.ts";
import { childrenOf, median, megabytes, timed } from "./measure.ts";

const RUNS = 3;
const URL = "https://example.org";
const BLANK = '<!DOCTYPE html>\n<html xmlns="http://www.w3.org/1999/xhtml" lang="en"></html>';

let seed = 1;
const random = (below) => (seed = seed * 48271 % 2147483647) % below;
const letters = (count) =>
  String.fromCharCode(...Array.from({ length: count }, () => 97 + random(26)));
const WORDS = Array.from({ length: 5000 }, () => letters(2 + random(7)));
const words = (count) => Array.from({ length: count }, () => WORDS[random(WORDS.length)]).join(" ");

// About what Quarto puts around each page's text: 17 KB of script and 4 KB of navigation.
const SCRIPT = Array.from(
  { length: 380 },
  () => `  if (a < b.${letters(9)}) { el.${letters(14)}(); }`,
).join("\n");
const NAVIGATION = Array.from(
  { length: 30 },
  (_, index) =>
    `<li class="sidebar-item"><div class="sidebar-item-container">\n<a href="/posts/0/${
      index + 1
    }.html" ` +
    `class="sidebar-link"><span>${words(2)}</span></a></div></li>`,
).join("\n");

function page(title, body) {
  return `<!DOCTYPE html>\n<html><head><meta name="generator" content="quarto-1.10.18">
<title>${title} – Bench</title></head><body><nav id="quarto-sidebar"><ul>${NAVIGATION}</ul></nav>
<main class="content"><h1 class="title">${title}</h1>\n${body}</main>
<script>${SCRIPT}</script></body></html>`;
}

/**
 * Posts of 600 words with an image and links to anchors, one in twenty a draft and one in ten with
 * hidden solutions. A leak and a dead anchor are planted, to show that it was checked.
 */
function blog(size) {
  const site = scratch({
    "_quarto.yml": `project: {type: website}\nwebsite: {title: Bench, site-url: "${URL}"}\n`,
    "index.qmd": "---\ntitle: Home\nlisting: {contents: posts, sort: date desc, feed: true}\n---\n",
    "pot.png": "",
    "_site/pot.png": "",
  });
  const live = [];
  for (let index = 1; index < size; index++) {
    const [stem, title] = [`posts/${Math.floor(index / 100)}/${index}`, words(4)];
    const date = new Date(Date.UTC(1990, 0, index)).toISOString().slice(0, 10);
    const text = Array.from({ length: 10 }, () => words(60));
    const draft = index > 30 && index % 20 === 0;
    const matter = `title: ${title}\ndate: ${date}\ncategories: [${words(1)}]\ndraft: ${draft}`;
    const solution = index % 10 === 1
      ? `\n::: {.content-visible when-profile="teacher"}\n${words(60)}\n\n${index}\n:::\n`
      : "";
    const urls = ["#part-1", `../0/${1 + random(30)}.html#part-${index === 7 ? "none" : 2}`];
    const links = `![](../../pot.png) ${urls.map((url) => `[See](${url})`).join(" ")}`;
    site.write(
      `${stem}.qmd`,
      `---\n${matter}\n---\n\n${[...text, links].join("\n\n")}\n${solution}`,
    );
    const body = text.map((each, part) => `<p id="part-${part}">${each}</p>\n`).join("") +
      `<img src="../../pot.png">${urls.map((url) => `<a href="${url}">See</a>`).join(" ")}`;
    site.write(`_site/${stem}.html`, draft ? BLANK : page(title, body));
    if (!draft) live.unshift({ href: `${stem}.html`, title, text: text.join("\n") });
    if (index === 40) site.write("_site/notes.txt", text.join("\n"));
  }
  const entries = live.map(({ href, title, text }, index) =>
    `<div class="quarto-post" data-index="${index}"><h3 class="listing-title"><a href="./${href}">${title}</a></h3>
<div class="listing-description"><a href="./${href}">${text.slice(0, 175)}</a></div></div>\n`
  );
  const all = [...live, { href: "index.html", title: "Home", text: "" }];
  const items = live.slice(0, 20).map(({ href, title }) =>
    `<item><title>${title}</title><link>${URL}/${href}</link></item>\n`
  );
  const urls = all.map(({ href }) => `<url><loc>${URL}/${href}</loc></url>\n`);
  site.write(
    "_site/index.html",
    page("Home", `<div id="listing-listing" class="quarto-listing">${entries.join("")}</div>`),
  );
  site.write("_site/index.xml", `<rss><channel>${items.join("")}</channel></rss>`);
  site.write("_site/sitemap.xml", `<urlset>${urls.join("")}</urlset>`);
  site.write("_site/search.json", JSON.stringify(all, null, 2));
  site.write(
    "_site/listings.json",
    JSON.stringify(
      [{ listing: "/index.html", items: live.map(({ href }) => `/${href}`) }],
      null,
      2,
    ),
  );
  return site;
}

/** The memory is the sum of the peaks of the runner and of its checking process. */
async function measure(site, size) {
  const command = new Deno.Command(join(ROOT, "run-tests.sh"), {
    args: ["site", site.dir, "--no-render", "--reporter=json"],
    stdout: "piped",
    stderr: "piped",
  });
  let memory = 0;
  const { seconds, printed } = await timed(command, (pid) => {
    const peaks = [pid, ...childrenOf(pid)].map((each) => megabytes(each, "VmHWM"));
    memory = Math.max(memory, peaks.reduce((sum, peak) => sum + peak));
  });
  const [{ findings, site: { pages } }] = JSON.parse(printed).tests;
  assert.deepEqual(findings.map(({ rule, page }) => `${rule} ${page}`), [
    "draft-text posts/0/40.qmd",
    "anchor-dead posts/0/7.qmd",
  ]);
  assert.equal(pages.length, size);
  return { seconds, memory };
}

/** Its seconds, or nothing where there is no lychee. */
async function measureLychee(site) {
  const root = site.path("_site");
  const command = new Deno.Command("lychee", {
    args: ["--offline", "--include-fragments", "--format=json", "--root-dir", root, "**/*.html"],
    cwd: root,
    stdout: "piped",
    stderr: "piped",
  });
  try {
    const { seconds, printed } = await timed(command);
    assert.match(printed, /#part-none/);
    return seconds;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}

let first;
for (const size of Deno.args.length > 0 ? Deno.args.map(Number) : [1_000, 10_000]) {
  using site = blog(size);
  const runs = [];
  while (runs.length < RUNS) {
    runs.push({ ...await measure(site, size), lychee: await measureLychee(site) });
  }
  const seconds = median(runs.map((run) => run.seconds));
  const lychee = median(runs.map((run) => run.lychee));
  const memory = Math.round(Math.max(...runs.map((run) => run.memory)));
  first ??= seconds;
  const rival = lychee
    ? `${(seconds / lychee).toFixed(1)}x lychee's ${lychee.toFixed(2)} s`
    : "lychee was not found";
  console.log(
    `${size} pages: ${seconds.toFixed(2)} s (${
      (seconds / first).toFixed(1)
    }x), ${memory} MB; ${rival}`,
  );
}
