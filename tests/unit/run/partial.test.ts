// Which pages an edit makes stale, and each reason to render all. tests/smoke has the renders.
import assert from "node:assert/strict";
import { rmSync, utimesSync } from "node:fs";
import { foldersToWatch } from "../../../runner/discover/file_watcher.ts";
import { readProjectConfig } from "../../../runner/project/config.ts";
import { digest } from "../../../runner/render/cache/store.ts";
import { USERS_TREE } from "../../../runner/render/sandbox/sandbox.ts";
import { assertChaptersInSearch } from "../../../runner/run/partial/book.ts";
import { NeedsWholeRender } from "../../../runner/run/partial/needs_whole_render.ts";
import { indexReader, joinIndex } from "../../../runner/run/partial/indexes.ts";
import { assertPagesIndependent } from "../../../runner/run/partial/kept_render.ts";
import { logsByPage } from "../../../runner/run/partial/page_logs.ts";
import { planFrom } from "../../../runner/run/partial/plan.ts";
import { sortKeptFiles, stillNeeded } from "../../../runner/run/partial/shared_files.ts";
import { readSiteSources } from "../../../runner/run/partial/sources.ts";
import { readSteps } from "../../../runner/run/partial/steps.ts";
import { activityByPage } from "../../../runner/run/partial/watched_call.ts";
import { readSources } from "../../../runner/run/sources.ts";
import { scratch } from "../../scratch.ts";

const NOW = "2026-09-01T12:00:00Z";
const page = (body = "", matter = "title: T") => `---\n${matter}\n---\n\nText. ${body}\n`;
const website = (more = "") =>
  `project: {type: website}\nwebsite:\n  site-url: https://example.org/x\n  ${more}\n`;
const [A, B, C] = ["a", "b", "c"].map((name) => `posts/${name}/index.qmd`);
const BLOG = {
  "_quarto.yml": website("navbar: {left: [index.qmd, about.qmd]}"),
  "index.qmd": page("", "listing: {contents: posts}"),
  ...Object.fromEntries(
    [A, B, C, "about.qmd", "x.qmd", "y.qmd", "z.qmd"].map((name) => [name, page()]),
  ),
};

async function sourcesOf({ dir }, { now = NOW, at } = {}) {
  const [project, run] = [readProjectConfig(dir, []), {
    ...readSources([]),
    now,
    host: { cwd: dir, env: {} },
  }];
  const steps = await readSteps(
    project,
    { sandbox: USERS_TREE, env: { QUARTO_SMOKE_AT: at } },
    run,
  );
  return readSiteSources(project, steps, USERS_TREE, run).sources;
}

/** The plan after `edits`, where `null` deletes and a date sets a time. `made` says what came of rendering some pages. */
async function planned(files, edits, { made = {}, output = [], before, after, record } = {}) {
  using site = scratch({ ...BLOG, ...files });
  const sources = await sourcesOf(site, before);
  const kept = {
    sources,
    pages: Object.fromEntries(
      Object.keys(sources.pages).map((
        name,
      ) => [name, { uses: [], copies: [], reads: {}, ...made[name] }]),
    ),
    output: Object.fromEntries(output.map((path) => [path, "digest"])),
    sharedReads: {},
    wasWarm: true,
    ...record,
  };
  for (const [name, text] of Object.entries(edits)) {
    if (text === null) rmSync(site.path(name));
    else if (text instanceof Date) utimesSync(site.path(name), text, text);
    else site.write(name, text);
  }
  const now = await sourcesOf(site, after);
  return {
    plan: planFrom(kept, now, (name) => now.files[name]),
    now,
    config: readProjectConfig(site.dir, []),
  };
}

const stale = async (...call) => (await planned(...call)).plan.calls.flat().sort();
const wholeRender = (pattern) => (error) =>
  error instanceof NeedsWholeRender && pattern.test(error.message);

Deno.test("an edited post is rendered with its listing, in one call, and no edit renders nothing", async () => {
  assert.deepEqual((await planned({}, { [A]: page("More") })).plan.calls, [[A, "index.qmd"]]);
  assert.deepEqual(await stale({}, { "about.qmd": page("More") }), ["about.qmd"]);
  assert.deepEqual(await stale({}, { "about.qmd": page("", "title: T\ndate: 2026-01-01") }), [
    "about.qmd",
  ]);
  assert.deepEqual(await stale({}, { [A]: BLOG[A] }), []);
});

Deno.test("a listing comes after all that it shows, and slides get a call of their own", async () => {
  const edits = { [A]: page("1"), "x.qmd": page("2"), "y.qmd": page("", "format: revealjs") };
  assert.deepEqual((await planned({}, edits)).plan.calls, [[A, "x.qmd"], ["y.qmd", "index.qmd"]]);
});

Deno.test("a page is stale after a change to what it includes, shows or has frozen", async () => {
  const frozen = "_freeze/z/execute-results/html.json";
  const files = {
    ...{ "x.qmd": page("\n\n{{< include _a.md >}}"), "_a.md": "1", "b.png": "1", [frozen]: "1" },
    "z.qmd": page("", "freeze: true"),
  };
  assert.deepEqual(await stale(files, { "_a.md": "2" }), ["x.qmd"]);
  assert.deepEqual(
    await stale(files, { "b.png": "2" }, { made: { "y.qmd": { uses: ["b.png"] } } }),
    ["y.qmd"],
  );
  assert.deepEqual(await stale(files, { [frozen]: "2" }), ["z.qmd"]);
});

Deno.test("links to a page are stale once it is a draft, is gone or has come, however they are spelt", async () => {
  const links = [
    `[a](${A}#part)`,
    "[a]({{< var folder >}}/index.qmd)",
    `[a]: </${A.replace("a/", "%61/")}>`,
  ];
  for (const link of links) {
    const files = { "x.qmd": page(link), "y.qmd": page(`[b](${B})`) };
    assert.deepEqual(await stale(files, { [A]: page("", "draft: true") }), [
      "index.qmd",
      A,
      "x.qmd",
    ]);
    assert.deepEqual(await stale(files, { [A]: null }), ["index.qmd", "x.qmd"]);
  }
  assert.deepEqual(await stale({ "x.qmd": page(links[0]) }, { [A]: page("Only text") }), [
    "index.qmd",
    A,
  ]);
  assert.deepEqual(
    await stale({ "x.qmd": page("[n](<new one.qmd>)") }, { "new one.qmd": page() }),
    ["new one.qmd", "x.qmd"],
  );
});

Deno.test("a page whose code ran, or that reads the environment or yesterday's clock, is stale", async () => {
  assert.deepEqual(await stale({}, {}, { made: { "x.qmd": { ranCode: true } } }), ["x.qmd"]);
  assert.deepEqual(await stale({ "x.qmd": page("{{< env HOME >}}") }, {}), ["x.qmd"]);
  const dated = { "x.qmd": page("", "date: today") };
  assert.deepEqual(await stale(dated, {}), []);
  assert.deepEqual(await stale(dated, {}, { after: { now: "2026-09-02T12:00:00Z" } }), ["x.qmd"]);
});

Deno.test("a file's time makes stale only the pages that show it", async () => {
  const touched = { [A]: new Date(2020, 1), "x.qmd": new Date(2020, 1) };
  const dated = page("", "date: last-modified");
  assert.deepEqual(await stale({}, touched), []);
  assert.deepEqual(await stale({ "x.qmd": dated, "y.qmd": dated }, touched), ["x.qmd"]);
  assert.deepEqual(await stale({ [A]: dated }, touched), ["index.qmd", A]);
  const sorted = page("", "listing: {contents: posts, sort: file-modified}");
  assert.deepEqual(await stale({ "index.qmd": sorted }, touched), ["index.qmd"]);
});

Deno.test("a page that computes names is stale after a change to what it read, or to what exists", async () => {
  const files = {
    "f.lua": 'io.open("_data/" .. name)',
    "_data/a.txt": "1",
    "_data/b.txt": "1",
    "y.qmd": page("", "filters: [f.lua]"),
    "z.qmd": page("", "filters: [f.lua]"),
  };
  const seen = {
    made: { "y.qmd": { reads: { "_data/a.txt": digest("1") } } },
    record: { sawAllReads: true },
  };
  assert.deepEqual(await stale(files, {}, seen), []);
  assert.deepEqual(await stale(files, { "_data/a.txt": "2" }, seen), ["y.qmd"]);
  assert.deepEqual(await stale(files, { "new.txt": "" }, seen), ["y.qmd", "z.qmd"]);
  // Some page is rendered after any change, so that Quarto copies the project's resources.
  assert.deepEqual(await stale(files, { "_data/b.txt": "2" }, seen), ["about.qmd"]);
  const unseen = { made: { "z.qmd": { volatile: "computes file names" } } };
  assert.deepEqual(await stale(files, {}, unseen), ["z.qmd"]);
  await assert.rejects(stale(files, { "_data/b.txt": "2" }), wholeRender(/any page may use it/));
  const readForAll = { record: { sharedReads: { "_data/b.txt": digest("1") } } };
  await assert.rejects(
    stale(files, { "_data/b.txt": "2" }, readForAll),
    wholeRender(/every page uses/),
  );
});

Deno.test("a read counts for each page that Quarto may have been at", () => {
  const log = ["\r[1/3] a.qmd", "Noise", "\r[2/3] b.qmd", "\r[3/3] c.qmd", "", "Output created"]
    .map((msg) => ({ msg }));
  const samples = [[0, 0, "before"], [1, 2, "a"], [2, 3, "a or b"], [4, 4, "c"], [5, 6, "after"]]
    .map(([from, to, name]) => ({ from, to, reads: [name], time: from * 1000 }));
  const readsOf = (sources, log) =>
    [...activityByPage(sources, log, samples).values()].map(({ reads }) => reads.join());
  assert.deepEqual(readsOf(["a.qmd", "b.qmd", "c.qmd", "unannounced.qmd"], log), [
    "a,a or b",
    "a or b",
    "c",
    "before,a,a or b,c,after",
  ]);
  assert.deepEqual(readsOf(["a.qmd"], [{ msg: "" }, { msg: "" }, { msg: "pandoc " }]), [
    "a or b,c,after",
  ]);
  samples[1].finished = "a.qmd";
  assert.deepEqual(readsOf(["a.qmd", "b.qmd"], log), ["a", "a or b"]);
});

Deno.test("a new file makes pages with resources stale, and an unrendered document makes listings stale", async () => {
  assert.deepEqual(await stale({ "y.qmd": page("", "resources: a.csv") }, { "deep/a.csv": "" }), [
    "y.qmd",
  ]);
  assert.deepEqual(await stale({ "README.md": "1" }, { "README.md": "2" }), ["index.qmd"]);
});

Deno.test("another date renders the pages that it publishes, and those that read the schedule", async () => {
  const files = {
    "_quarto.yml": "project: {type: website, pre-render: quarto-smoke schedule --apply}\n" +
      "metadata-files: [scheduled-docs_files/draft-list.yml]\n",
    "_schedule.yml":
      `scheduled-docs:\n  draft-after: system-time\n  timezone: "+00:00"\n  docs:\n` +
      `    - {href: ${A}, date: 2026-01-10}\n    - {href: ${B}, date: 2026-02-10}\n`,
    "x.qmd": page("", "metadata-files: [scheduled-docs_files/schedule.yml]"),
  };
  const moments = { before: { at: "2026-01-01" }, after: { at: "2026-01-11" } };
  assert.deepEqual(await stale(files, {}, moments), ["index.qmd", A, "x.qmd"]);
});

Deno.test("everything is rendered, with the reason, when an edit could reach any page", async () => {
  const settings = (text) => ({ "_quarto.yml": text });
  const cases = [
    [{}, settings(website("title: New")), /^_quarto.yml changed/],
    [{}, { "_variables.yml": "a: 1" }, /^_variables.yml changed/],
    [{}, { "_freeze/site_libs/a.js": "" }, /any page may use it/],
    [{}, { "about.qmd": page("", "title: New") }, /navigation shows about.qmd/],
    [
      settings(website("sidebar: {contents: auto}")),
      { [A]: page("", "order: 2") },
      /navigation shows posts\/a/,
    ],
    [
      settings(website("sidebar: {contents: [{section: S, contents: posts/*}]}")),
      { [B]: null },
      /navigation/,
    ],
    [{ "about.qmd": "# Old\n" }, { "about.qmd": "# New\n" }, /navigation/],
    [settings("project: {type: website, post-render: fix.py}"), {}, /runs the script `fix.py`/],
    [settings("project: {type: website, output-dir: .}"), {}, /no folder of its own/],
    [settings("project: {type: default}"), {}, /no website or book/],
    [
      { ...settings(`${website()}filters: [f.lua]`), "f.lua": "os.getenv(name)" },
      {},
      /^every page reads/,
    ],
    [{ "x.qmd": page("{{< embed y.qmd#fig >}}") }, {}, /embeds a notebook/],
    [{}, { "x.qmd": page("", "title: [") }, /x.qmd cannot be read/],
    [{ "_freeze/x/execute-results/html.json": "" }, { "x.qmd": page("2") }, /no `freeze` setting/],
  ];
  for (const [files, edits, reason] of cases) {
    await assert.rejects(stale(files, edits), wholeRender(reason));
  }
});

Deno.test("a file goes with the last page that used it, and everything is rendered if that is unclear", async () => {
  const needed = async (files, made, path = "p.png") => {
    const all = { "p.png": "", "x.qmd": page("![](p.png)"), ...files };
    const { plan, now, config } = await planned(all, { "x.qmd": page() }, { made });
    return stillNeeded([path], plan, now, config);
  };
  const shown = { uses: ["p.png"], copies: ["p.png"] };
  assert.deepEqual(await needed({}, {}), []);
  assert.deepEqual(await needed({}, { "y.qmd": shown }), ["p.png"]);
  assert.deepEqual(await needed({}, {}, "site_libs/a.js"), ["site_libs/a.js"]);
  const unsure = wholeRender(/cannot tell whether any page still needs/);
  await assert.rejects(needed({}, { "index.qmd": shown }), unsure);
  await assert.rejects(needed({ "y.qmd": page("The file p.png") }, {}), unsure);
  await assert.rejects(
    needed({}, { "x.qmd": { uses: ["site_libs/a.js"] } }, "site_libs/a.js"),
    unsure,
  );
  await assert.rejects(needed({}, {}, "made-by-code.csv"), unsure);
});

Deno.test("a stale page's own files are not restored, and two pages may not share one", async () => {
  const output = [
    "x.html",
    "x_files/a.png",
    "x.llms.md",
    "old/index.html",
    "y.html",
    "index.xml",
    "search.json",
    "p.png",
  ];
  const files = { "x.qmd": page("", "aliases: [/old]") };
  const { plan, now } = await planned(files, { "x.qmd": page() }, { output });
  assert.deepEqual(sortKeptFiles(plan, now), { own: ["y.html", "index.xml"], shared: ["p.png"] });
  const both = await planned(files, { "y.qmd": files["x.qmd"] }, { output });
  assert.throws(
    () => sortKeptFiles(both.plan, both.now),
    wholeRender(/more than one page writes old/),
  );
});

Deno.test("a render is not kept if its pages depend on their order", async () => {
  const keptWith = async (...call) => (await planned(...call)).plan.kept;
  const linking = await keptWith({}, {}, {
    made: { "x.qmd": { uses: ["y.md"] } },
    output: ["y.md"],
  });
  assert.throws(() => assertPagesIndependent(linking), wholeRender(/links to y.md/));
  const listing = await keptWith({ "x.qmd": page("`r list.files()`") }, {}, {
    made: { "x.qmd": { ranCode: true } },
  });
  assert.throws(() => assertPagesIndependent(listing), wholeRender(/may read other pages/));
});

Deno.test("an index is cut by page and joined in any order, but not with an entry of no page", async () => {
  const { now, config } = await planned({}, {});
  const read = indexReader(config, now);
  const search = (...hrefs) =>
    JSON.stringify(hrefs.map((href) => ({ href, crumbs: [{}] })), null, 2);
  const parts = [search("x.html", "x.html#a", "z.html"), search("y.html")].map((text) =>
    read("search.json", text)
  );
  assert.equal(
    joinIndex(parts, ["z.qmd", "y.qmd", "x.qmd"]),
    search("z.html", "y.html", "x.html", "x.html#a"),
  );
  const llms = (...names) =>
    `# S\n\n${names.map((name) => `- [T](https://example.org/x/${name}.llms.md)\n`).join("")}`;
  assert.equal(
    joinIndex([llms(), llms("x", "y")].map((text) => read("llms.txt", text)), ["y.qmd"]),
    llms("y"),
  );
  assert.throws(
    () => read("search.json", search("other.html")),
    wholeRender(/cannot be told apart/),
  );
});

Deno.test("each warning is kept with its page, and one that has none renders everything", async () => {
  const { now } = await planned({}, {});
  const record = (msg) =>
    /Unable|theme/.test(msg)
      ? { msg, level: 30, levelName: "WARN" }
      : { msg, level: 20, levelName: "INFO" };
  const split = (...lines) => logsByPage(lines.map(record), ["x.qmd", "y.qmd"], now);
  const [first, second, late] = [
    "\r[1/2] y.qmd",
    "\r[2/2] x.qmd",
    "y.html: Unable to resolve crossref @a",
  ];
  assert.deepEqual([...split(first, "[WARNING] One", second, "", late)], [
    ["y.qmd", ["[WARNING] One", late].map(record)],
    ["x.qmd", []],
  ]);
  assert.throws(
    () => split(first, "The theme does not exist", second),
    wholeRender(/without naming its page/),
  );
  assert.throws(
    () => split(first, second, "", "[WARNING] Late"),
    wholeRender(/without naming its page/),
  );
  assert.throws(
    () => split("\r[1/1] x.qmd"),
    wholeRender(/did not render the pages that we asked for/),
  );
});

Deno.test("a book's render is not kept if a chapter with text is missing from the search", () => {
  const chapter = (
    source,
    body,
  ) => [source, { source, rendered: true, metadata: {}, document: { body } }];
  const site = { pages: new Map([chapter("a.qmd", "Text"), chapter("b.qmd", "# Only a title")]) };
  const search = (
    ...sources
  ) => [{ name: "search.json", entries: new Map(sources.map((each) => [each, []])) }];
  assertChaptersInSearch(search("a.qmd"), site);
  assert.throws(() => assertChaptersInSearch(search("b.qmd"), site), wholeRender(/left a.qmd out/));
});

Deno.test("--watch looks into a site's folders, and not into the one above", () => {
  using site = scratch(BLOG);
  const folders = foldersToWatch([{ kind: "site", path: site.dir, profiles: [] }], [], []);
  assert.deepEqual([folders.has(site.path("posts/a")), folders.has(site.path(".."))], [
    true,
    false,
  ]);
});
