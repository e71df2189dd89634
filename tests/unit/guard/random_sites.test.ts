// TESTS_SEED picks other sites, and TESTS_RUNS says how many.
import assert from "node:assert/strict";
import { posix } from "node:path";
import fc from "fast-check";
import { guardSite } from "../../../runner/guard/guard_site.ts";
import { casesOnDisk } from "../../system.ts";
import { NOW } from "../site/sites.ts";
import { html, page } from "../site/small_site.ts";
import { contents, draft, guard, siteWithDeck } from "./guarded.ts";

const STEMS = [
  ...["key", "answers(1)", "teacher's notes", "marks (2)", "a&b", "100%", "a#b", "[x]", "a,b"],
  ...["caf\u00e9", "nai\u0308ve", "答案", "🐸", "a+b;c=d", "$1"],
];
const FOLDERS = ["", "files/", "week 1/", "_data/", "week 1/files/"];
const PAGES = {
  "index": "published",
  "week 1/notes": "published",
  "deck": "hidden",
  "week 1/talk": "hidden",
};

const encoded = (path) => path.split("/").map(encodeURIComponent).join("/");
const inAttribute = (text) => text.replace(/[&"']|[^ -~]/gu, (each) => `&#${each.codePointAt(0)};`);
const inScript = (url) => JSON.stringify(url);
const ojs = (source) =>
  `<script type="ojs-module-contents">${btoa(JSON.stringify({ contents: [{ source }] }))}</script>`;

/** Ways to use a URL and ways to only seem to, for each kind of file that can name another. */
const WAYS = {
  html: {
    uses: [
      (url) => `<a href="${inAttribute(url)}?v=1#top">x</a>`,
      (url) => `<a href="${inAttribute(decodeURIComponent(url).replace(/[%#]/g, escape))}">x</a>`,
      (url) => `<img srcset="${inAttribute(url)} 2x">`,
      (url) => `<video poster="${url}"></video>`,
      (url) => `<section data-background-image="${url}"></section>`,
      (url) => `<iframe data-src="${url}"></iframe>`,
      (url) => `<p style="background: url(&quot;${url}&quot;)">x</p>`,
      (url) => `<style>@import "${url}";</style>`,
      (url) => `<script>const quote = /"/; fetch(${inScript(url)})</script>`,
      (url) => ojs(`FileAttachment(${inScript(url)})`),
    ],
    decoys: [
      (url) => `<!-- <a href="${url}">x</a> -->`,
      (url) => `<pre>fetch("${url}")</pre><img alt="${url}">`,
      (url) => `<script>// fetch("${url}")\n</script>`,
      (url) => ojs(`/* FileAttachment("${url}") */`),
    ],
  },
  css: {
    uses: [(url) => `p { background: url("${url}") }`, (url) => `@import "${url}";`],
    decoys: [(url) => `/* p { background: url("${url}") } */`],
  },
  js: {
    uses: [(url) => `import(${inScript(url)});`],
    decoys: [(url) => `/* import("${url}") */`, (url) => `// import("${url}")`],
  },
};

const file = fc.record({
  folder: fc.constantFrom(...FOLDERS),
  stem: fc.constantFrom(...STEMS),
  ending: fc.constantFrom(".csv", ".7z", "", ".css", ".js", ".html"),
  isHandKept: fc.constantFrom(false, false, false, true),
}).map(({ folder, stem, ending, isHandKept }) => ({ path: folder + stem + ending, isHandKept }));
const link = fc.record({ from: fc.nat(), to: fc.nat(), way: fc.nat(), isDecoy: fc.boolean() });
const sites = fc.record({
  files: fc.uniqueArray(file, { minLength: 3, maxLength: 9, selector: ({ path }) => path }),
  links: fc.array(link, { minLength: 8, maxLength: 24 }),
  killAfter: fc.nat(5),
});

const kindOf = (path) => posix.extname(path).slice(1);

/** Writes the links into the files, and returns each file's text and what it really uses. */
function wire(files, links) {
  const paths = files.map(({ path }) => path);
  const pages = Object.keys(PAGES).map((stem) => `${stem}.html`);
  const users = [...pages, ...paths.filter((path) => kindOf(path) in WAYS)];
  const texts = new Map([...pages, ...paths].map((path) => [path, ""]));
  const uses = new Map([...texts.keys()].map((path) => [path, []]));
  for (const { from, to, way, isDecoy } of links) {
    const user = users[from % users.length];
    const target = paths[to % paths.length];
    const ways = WAYS[kindOf(user)][isDecoy ? "decoys" : "uses"];
    // A relative path in a script may start from any page that loads it.
    const url = kindOf(user) === "js"
      ? `/${target}`
      : posix.relative(`/${posix.dirname(user)}`, `/${target}`);
    texts.set(user, `${texts.get(user)}${ways[way % ways.length](encoded(url))}\n`);
    if (!isDecoy) uses.get(user).push(target);
  }
  return { texts, uses };
}

function reachedFrom(starts, uses) {
  const reached = new Set(starts);
  for (const path of reached) uses.get(path).forEach((target) => reached.add(target));
  return reached;
}

Deno.test("on random sites the guard removes just the copies that only hidden pages use, even if it is killed", async () => {
  let removed = 0;
  const property = fc.asyncProperty(sites, async ({ files, links, killAfter }) => {
    const { texts, uses } = wire(files, links);
    using site = siteWithDeck({}, {
      ...page("week 1/notes", "Words.", ""),
      ...page("week 1/talk", draft("format: revealjs"), ""),
    });
    for (const stem in PAGES) site.write(`_site/${stem}.html`, html(texts.get(`${stem}.html`)));
    for (const { path, isHandKept } of files) {
      site.write(`_site/${path}`, texts.get(path));
      if (!isHandKept) site.write(path, texts.get(path));
    }

    const hidden = Object.keys(PAGES).filter((stem) => PAGES[stem] === "hidden")
      .map((stem) => `${stem}.html`);
    const ofHidden = reachedFrom(hidden, uses);
    const handKept = files.filter(({ isHandKept }) => isHandKept).map(({ path }) => path);
    const others = [...texts.keys()].filter((path) => !ofHidden.has(path));
    const mustStay = reachedFrom([...others, ...handKept], uses);
    const mustReport = handKept.filter((path) => !reachedFrom(others, uses).has(path));

    let steps = 0;
    const say = () => assert.ok(steps++ < killAfter, "killed");
    await guardSite({ projectDir: site.dir, profiles: [], now: NOW }, { say })
      .catch((error) => assert.match(error.message, /killed/));
    const { findings } = await guard(site);

    const spelt = (paths) => [...paths].map((path) => path.normalize()).sort();
    assert.deepEqual(spelt(Object.keys(contents(site.path("_site")))), spelt(mustStay));
    const isReported = findings.some(({ rule }) => rule === "draft-resource");
    assert.equal(isReported, mustReport.length > 0);
    removed += texts.size - mustStay.size - hidden.length;
  });
  const seed = Number(Deno.env.get("TESTS_SEED") ?? 1);
  await fc.assert(property, {
    seed,
    endOnFailure: true,
    numRuns: Number(Deno.env.get("TESTS_RUNS") ?? casesOnDisk(60)),
  });
  assert.ok(removed > 0, "The sites must give the guard something to remove");
});
