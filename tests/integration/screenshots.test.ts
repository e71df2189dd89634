import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { NodeCompiler } from "@myriaddreamin/typst-ts-node-compiler";
import { launchChromium } from "../browser.ts";
import { smoke } from "../command.ts";
import { pageWith, resultsIn, said } from "../pages.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const CHECK = "ensureScreenshotMatches";
const compiler = NodeCompiler.create();
const PAGES = "We fire to cone nine.\n#pagebreak()\nOverleaf";

function pdfWith(name, value, source = PAGES) {
  const mainFileContent = `#set page(width: 150pt, height: 75pt, margin: 10pt)\n${source}`;
  return {
    [`${name}.qmd`]: pageWith(name, CHECK, value)[`${name}.qmd`].replace("html:", "typst:"),
    [`${name}.pdf`]: new Uint8Array(compiler.pdf({ mainFileContent })),
  };
}

const writeAll = (home, files) => Object.entries(files).forEach((file) => home.write(...file));
const states = ({ snapshots }) => snapshots.map(({ state }) => state);

Deno.test("A PDF's pages are held against pictures, with no browser", async (t) => {
  const word = PAGES.replace("nine", "five");
  const cases = {
    same: [true, PAGES],
    word: [true, word],
    colour: [true, `#set text(fill: rgb("#333"))\n${PAGES}`],
    longer: [true, `${PAGES}\n#pagebreak()\nMore`],
    shorter: [true, PAGES.split("\n")[0]],
    wider: [{ tolerance: "99%" }, `#set page(width: 153pt)\n${PAGES}`],
    tolerant: [{ tolerance: "5%" }, word],
    strict: [{ tolerance: 5 }, word],
    chosen: [{ pages: 2 }, word],
    masked: [{ mask: { page: 1, x: 80, y: 0, width: 500, height: 40 } }, word],
    elsewhere: [{ mask: { page: 2, x: 80, y: 0, width: 500, height: 40 } }, word],
    damaged: [{ pages: 1 }, PAGES],
  };
  using home = scratch();
  const run = (...args) => resultsIn(home, args, { QUARTO_SMOKE_BROWSER: "no-such-browser" });
  for (const [name, [value]] of Object.entries(cases)) writeAll(home, pdfWith(name, value));
  assert.deepEqual(states((await run("--update-snapshots")).same), ["created", "created"]);
  for (const [name, each] of Object.entries(cases)) writeAll(home, pdfWith(name, ...each));
  home.write("damaged.typst.page-1.snapshot.png", "version https://git-lfs.github.com/spec/v1");
  const before = readdirSync(home.dir);
  const results = await run();

  await t.step("only what is the same, or allowed to differ, passes", () => {
    const passed = Object.keys(cases).filter((name) => results[name].status === "passed");
    assert.deepEqual(passed, ["same", "tolerant", "chosen", "masked"]);
    assert.match(
      said(results.word).join(),
      /^The picture of page 1 in word.pdf differs from its snapshot in \d+ pixels \([\d.]+%\)$/,
    );
    assert.match(said(results.wider)[0], /is 204 × 100 pixels, not 200 × 100$/);
    assert.match(said(results.longer)[0], /page-3.snapshot.png does not exist/);
    assert.match(said(results.shorter)[0], /page-2.snapshot.png, but shorter.pdf has only 1 page$/);
    assert.match(said(results.damaged)[0], /Git LFS pointer/);
  });
  await t.step("the pictures are kept, outside the tree", () => {
    const files = results.word.findings[0].detail.match(/(?<=: +)\S.*/g);
    assert.deepEqual(files.map(existsSync), [true, true, true]);
    assert.deepEqual(readdirSync(home.dir), before);
  });
  await t.step("--update-snapshots mends each failure", async () => {
    const { shorter, tolerant } = await run("--update-snapshots");
    assert.deepEqual([shorter, tolerant].map(states), [["matched", "removed"], [
      "matched",
      "matched",
    ]]);
    assert.deepEqual(Object.values(await run()).flatMap(said), []);
  });
});

Deno.test("Options that cannot apply are refused", async () => {
  using home = scratch({
    ...pdfWith("a", { dark: true, mask: ".date" }),
    ...pdfWith("b", [{ pages: 1 }, { pages: 2 }]),
    ...pdfWith("c", { pages: 3 }),
    ...pdfWith("d", { tolerance: 0.1 }),
  });
  assert.deepEqual(Object.values(await resultsIn(home, ["--update-snapshots"])).flatMap(said), [
    "`dark` is not for a PDF",
    "A PDF has no elements to mask",
    "Two entries would share their snapshots",
    "There is no page 3: the output has 2 pages",
    `${CHECK}: Expected a number of pixels, or a share such as 0.5%, but found 0.1`,
  ]);
});

Deno.test("A page is held against pictures, which the HTML report shows", {
  ignore: lacks("chromium"),
  // Playwright keeps its pipes and timers a moment longer than its browser.
  sanitizeOps: false,
  sanitizeResources: false,
}, async () => {
  const value = [{ mask: "#now" }, { name: "head", element: "h1" }];
  const body = (word) =>
    `<style>@keyframes turn { to { rotate: 1turn } } h1 { animation: turn 3s infinite }</style>
    <h1>Kiln</h1><p id="now"></p><script>now.append(Math.random())</script>
    <p style="margin-top: 2000px">Cone ${word}`;
  using home = scratch(pageWith("a", CHECK, value, body("nine")));
  const written = (await resultsIn(home, ["--update-snapshots"])).a.snapshots;
  assert.deepEqual(written.map(({ file }) => file), [
    `a.html.${Deno.build.os}.snapshot.png`,
    `a.html.head.${Deno.build.os}.snapshot.png`,
  ]);
  writeAll(home, pageWith("a", CHECK, value, body("five")));
  const { a } = await resultsIn(home, ["--reporter=json:shard.json"]);
  assert.deepEqual(states(a), ["differs", "matched"]);
  // Neither the random number nor the animation differs, so the first difference is far down.
  assert.ok(a.findings[0].pictures.part.top > 800);

  await smoke(["merge", "shard.json", "--reporter=html:report.html"], { cwd: home.dir });
  await using browser = await launchChromium();
  const page = await browser.newPage();
  await page.goto(pathToFileURL(home.path("report.html")).href);
  const images = await page.$$eval(
    "img",
    (all) => all.map((each) => each.src.startsWith("data:") && each.naturalHeight),
  );
  assert.deepEqual(images, Array(5).fill(1200));
  await page.getByRole("slider").press("End");
  assert.match(
    await page.$eval(".slider img + img", (each) => getComputedStyle(each).clipPath),
    /100%/,
  );
});
