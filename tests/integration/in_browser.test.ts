import assert from "node:assert/strict";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { findBrowser } from "../../runner/render/toolbox/browser.ts";
import { ROOT, smoke, start } from "../command.ts";
import { pageWith, resultsIn, said } from "../pages.ts";
import { scratch } from "../scratch.ts";
import { isAlive, until } from "../stand_in.ts";
import { CHROMIUM, lacks } from "../tools.ts";

const page = (name, body, value = "default") => pageWith(name, "ensureInBrowser", value, body);
const script = (code) => `<script>${code}</script>`;
const STORES = `if (localStorage.a || sessionStorage.a || document.cookie || name) remembers();
  localStorage.a = sessionStorage.a = document.cookie = name = "a=1"`;
const withBrowser = { ignore: lacks("chromium") };
const NO_BROWSER = { QUARTO_SMOKE_BROWSER: "no-such-browser" };

Deno.test("ensureInBrowser sees what scripts do", withBrowser, async (t) => {
  using home = scratch({
    ...page(
      "faults",
      `<script src="bad.js"></script><script src="gone.js"></script><iframe src="frame.htm"></iframe>
      ${script("kiln.fire()")}
      ${script(`new Worker("worker.js"); fetch("data/gone.csv"); known()`)}
      ${script(`setTimeout(() => Promise.reject(new RangeError("late")), 700)`)}`,
      { ignore: "known is not" },
    ),
    "bad.js": "// A plug-in.\nlet = = 1;",
    "frame.htm": script("inFrame()"),
    "worker.js": "inWorker()",
    ...page(
      "acts",
      `<button hidden></button><button onclick="setTimeout(() => this.id = 'clicked', 200)">Go</button>
      <p>${
        script(`onkeydown = (event) => document.body.dataset.key = event.key;
        document.body.dataset.view = [innerWidth, matchMedia("(prefers-color-scheme: dark)").matches]`)
      }`,
      {
        ...{
          click: "button",
          press: "ArrowRight",
          dark: true,
          viewport: { width: 400, height: 300 },
        },
        elements: [["#clicked", "[data-key=ArrowRight]", "[data-view='400,true']", "h1"], ["p"]],
      },
    ),
    ...page("afresh1", script(STORES)),
    ...page(
      "afresh2",
      script(
        `${STORES}; (function again() { setTimeout(again, 50); fetch("a.pdf?" + Date.now()) })()`,
      ) + '<embed src="a.pdf">',
    ),
    "a.pdf": "%PDF-",
    ...page("stuck", "<p>", { click: "#absent", elements: [["h1"]] }),
    ...page("access", `<main><img id="chart" src="data:,"><button></button></main>`, {
      accessibility: { ignore: ["button-name"] },
    }),
  });
  const { faults, acts, afresh1, afresh2, stuck, access } = await resultsIn(home);
  await t.step("each fault has its script and line", () => {
    assert.deepEqual(said(faults).sort(), [
      "The file data/gone.csv is not in the output, at faults.html:4",
      "The script gone.js is not in the output, at faults.html:2",
      "Uncaught RangeError: late, at faults.html:5",
      "Uncaught ReferenceError: inFrame is not defined, at frame.htm:1",
      "Uncaught ReferenceError: inWorker is not defined, at worker.js:1",
      "Uncaught ReferenceError: kiln is not defined, at faults.html:3",
      "Uncaught SyntaxError: Unexpected token '=', at bad.js:2",
    ]);
    assert.deepEqual([faults.status, faults.findings[0].line], ["failed", 5]);
  });
  await t.step("elements are looked for after clicks and keys", () => {
    assert.deepEqual(said(acts), [
      'Expected an element matching "h1" in acts.html once its scripts had run, but found none',
      'Expected no element matching "p" in acts.html once its scripts had run, but found 1 element',
    ]);
    assert.deepEqual(said(stuck), ['Cannot click "#absent": nothing in stuck.html matches it']);
  });
  await t.step("a page remembers no other, and may be restless", () => {
    assert.deepEqual([afresh1, afresh2].map(said), [[], []]);
  });
  await t.step("accessibility names each element", () => {
    assert.equal(access.findings.length, 1);
    assert.match(access.findings[0].message, /^1 element broke the accessibility rule image-alt/);
    assert.match(access.findings[0].detail, /^#chart {2}<img/);
  });
});

Deno.test("A page reaches its own output, and nothing else", withBrowser, async (t) => {
  using other = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  let connections = 0;
  other.accept().then((connection) => (connections++, connection.close()), () => {});
  const host = `127.0.0.1:${other.addr.port}`;
  const inSite = (files) =>
    Object.fromEntries(
      Object.entries(files).map((
        [name, text],
      ) => [`site/${name.endsWith("qmd") ? "" : "_site/"}${name}`, text]),
    );
  using home = scratch({
    ...page(
      "reaches",
      `<link rel="prefetch" href="http://${host}/a"><link rel="preconnect" href="http://${host}">
      <link rel="stylesheet" href="https://${host}/b"><img src="//${host}/c"><iframe src="http://${host}/d"></iframe>
      <script type="speculationrules">{"prefetch": [{"urls": ["http://${host}/e"]}]}</script>
      ${
        script(
          `new WebSocket("ws://${host}/f"); new Worker("worker.js"); navigator.sendBeacon("http://${host}/g");
        navigator.serviceWorker.register("worker.js"); fetch("http://${host}/h"); import("http://${host}/i.js")`,
        )
      }`,
    ),
    "worker.js": `fetch("http://${host}/j").catch(() => {}); new WebSocket("ws://${host}/k")`,
    ...page(
      "follows",
      `<script src="https://cdn.invalid/mathjax@3/tex.js"></script><script src="https://cdn.invalid/chart.min.js"></script>
      ${["MathJax.typeset()", "window.MathJax.typeset()", "new Chart()"].map(script).join("")}`,
    ),
    ...page(
      "own",
      `<script src="https://cdn.invalid/mathjax@3/tex.js"></script><script async src="https://count.invalid/c.js"></script>
      ${["kiln.fire()", "window.kiln.fire()", `import("./gone.js")`].map(script).join("")}`,
    ),
    ...page("doubt", `<script src="https://cdn.invalid/bundle.js"></script>${script("Widget()")}`),
    ...page("leaves", script(`location = "http://${host}/"`), { elements: [[], ["h1"]] }),
    "site/_quarto.yml": "project: {type: website}\nwebsite: {site-url: https://a.invalid/course/}",
    "site/private.js": "leaked()",
    "site/_site/.hidden.js": "leaked()",
    "site/_site/é 1.js": "document.documentElement.id += location.pathname.startsWith('/course/');",
    ...inSite(page(
      "deep/a",
      ["/course/é 1.js", "/é 1.js", "/..%2Fprivate.js", "/link.js", "/.hidden.js"]
        .map((url) => `<script src="${url}"></script>`).join(""),
      { elements: [["#truetrue"]] },
    )),
  });
  symlinkSync(home.path("site/private.js"), home.path("site/_site/link.js"));
  const { reaches, follows, own, doubt, leaves, "site/deep/a": deep } = await resultsIn(home);
  await t.step("another host hears nothing, and is listed as not checked", () => {
    assert.deepEqual([connections, reaches.status, reaches.findings], [0, "passed", []]);
    assert.ok(reaches.unchecked.includes(`Requests to other hosts: ${host}`));
    assert.match(said(leaves)[0], /^leaves.html went to another host/);
  });
  await t.step("only an error that follows from that is excused", () => {
    assert.deepEqual([follows.findings, follows.unchecked.length], [[], 4]);
    assert.deepEqual(own.findings.map(({ severity }) => severity), Array(4).fill("error"));
    assert.deepEqual(doubt.findings.map(({ severity }) => severity), ["warning"]);
  });
  await t.step("a site is served under its path, with nothing from outside it", () => {
    assert.deepEqual(said(deep), [
      "The script ../private.js is not in the output, at deep/a.html:2",
    ]);
    assert.deepEqual(deep.unchecked.map((text) => text.split(":")[0]), [".hidden.js", "link.js"]);
  });
});

Deno.test("site --browser loads every page", withBrowser, async () => {
  using home = scratch({
    "_quarto.yml": "project: {type: website}\nwebsite: {search: false}",
    ...{ "index.qmd": "Home", "_site/index.html": '<p>Home<img src="https://a.invalid/a.png">' },
    ...{ "b.qmd": "Kiln", "_site/b.html": `<p>Kiln\n${script("kiln.fire()")}` },
  });
  const site = async (args, env) =>
    (await smoke(["site", "--no-render", "--reporter=json", ...args], { cwd: home.dir, env }))
      .json().tests[0];
  assert.equal((await site([], NO_BROWSER)).status, "passed");
  assert.equal((await site(["--browser"], NO_BROWSER)).findings[0].rule, "machine");
  const { findings, rerun, site: { unchecked } } = await site(["--browser"]);
  assert.deepEqual(
    findings.map(({ rule, severity, page, file, line }) => [rule, severity, page, file, line]),
    [["browser-error", "error", "b.qmd", "_site/b.html", 2]],
  );
  assert.deepEqual(unchecked, ["Requests to other hosts: a.invalid"]);
  assert.match(rerun, / --browser/);
});

Deno.test("A suite has the check too", withBrowser, async () => {
  using home = scratch({
    "a.qmd": `Text\n\n${script("kiln.fire()")}\n`,
    "deno.json": '{ "quarto-smoke": { "checkTypes": false } }',
    "a.test.ts": `import { ensureInBrowser, hasBrowser, testRender } from "quarto-smoke";
      testRender("a.qmd", "html", false, [ensureInBrowser("a.html")], { prereq: hasBrowser });`,
  });
  const suite = async (env) =>
    (await smoke(["a.test.ts", "--reporter=json"], { cwd: home.dir, env })).json().tests[0];
  assert.match(said(await suite())[0], /kiln is not defined/);
  assert.equal((await suite(NO_BROWSER)).status, "skipped");
});

Deno.test("The cache keeps no verdict of a browser", withBrowser, async () => {
  using home = scratch({ "a.qmd": page("a", "")["a.qmd"] });
  const code = async (env) => (await smoke(["a.qmd", "--cache"], { cwd: home.dir, env })).code;
  assert.deepEqual([await code(), await code(NO_BROWSER)], [0, 1]);
});

Deno.test("One browser serves a worker, and ends with it", withBrowser, async () => {
  using home = scratch({
    ...page("a", "<p>"),
    ...page("b", script("for (;;);")),
    "browser": `#!/bin/sh\necho $$ >> "$0.pids"\nexec "${CHROMIUM}" "$@"\n`,
  });
  using temporary = scratch();
  Deno.chmodSync(home.path("browser"), 0o755);
  const env = { QUARTO_SMOKE_BROWSER: home.path("browser"), TMPDIR: temporary.dir };
  const child = start([".", "--no-render", "-n=1"], { cwd: home.dir, env });
  const reader = child.stdout.pipeThrough(new TextDecoderStream(), { preventCancel: true })
    .getReader();
  let part = await reader.read();
  while (!part.done && !/PASS|FAIL/.test(part.value)) part = await reader.read();
  const pids = home.read("browser.pids").trim().split("\n").map(Number);
  assert.deepEqual(pids.map(isAlive), [true]);
  child.kill("SIGINT");
  while (!(await reader.read()).done);
  await child.stderr.cancel();
  assert.equal((await child.status).code, 130);
  await until(() => !isAlive(pids[0]));
  assert.deepEqual([home.read("browser.pids"), readdirSync(temporary.dir)], [`${pids[0]}\n`, []]);
});

Deno.test("With no browser, a test fails as machine or is skipped, and doctor says so", async () => {
  const spec = (run) => page("a", "")["a.qmd"].replace("  tests:\n", `$&    run: {${run}}\n`);
  using home = scratch({
    ...{ "expects.qmd": spec("expect-failure: why"), "expects.html": "<p>" },
    ...{ "requires.qmd": spec("requires: [browser]"), "requires.html": "<p>" },
  });
  const { expects, requires } = await resultsIn(home, [], NO_BROWSER);
  assert.deepEqual([expects.status, expects.findings[0].rule], ["failed", "machine"]);
  assert.deepEqual([requires.status, requires.reason], [
    "skipped",
    "requires a browser, not found here",
  ]);
  const { stdout } = await smoke(["doctor", "."], { cwd: home.dir, env: NO_BROWSER });
  assert.match(stdout, /missing {2}Browser +Install Chrome/);
  assert.match(stdout, /fails +expects.qmd \(html\): needs a browser \(ensureInBrowser\)/);
  assert.match(stdout, /skipped +requires.qmd/);
});

Deno.test("A browser is found where its installer puts it", () => {
  const [edge, chromium] = ["Microsoft/Edge/Application/msedge.exe", "bin/chromium"];
  using home = scratch({ [edge]: "", [chromium]: "" });
  const find = (os, env) => findBrowser({ os, env, cwd: home.dir });
  assert.equal(find("windows", { "PROGRAMFILES(X86)": home.dir }), home.path(edge));
  assert.equal(find("linux", { PATH: "bin" }), home.path(chromium));
  assert.equal(find("linux", { PATH: "bin", ...NO_BROWSER }), undefined);
});

Deno.test("The packages for browsers and pictures load only when a check runs", () => {
  const reached = new Set(
    [
      "cli/main.ts",
      "run/check_worker.ts",
      "verify/verify.ts",
      "verify/site/check_site.ts",
      "mod.ts",
    ]
      .map((file) => join(ROOT, "runner", file)),
  );
  const packages = new Set();
  for (const file of reached) {
    const imports = readFileSync(file, "utf8").matchAll(
      /^(?:import|export) (?!type)[^;(=]*?from "(.+)"/gm,
    );
    for (const [, name] of imports) {
      if (name.startsWith(".")) reached.add(join(file, "..", name));
      else packages.add(name);
    }
  }
  assert.ok(packages.has("zod"));
  assert.doesNotMatch(
    [...packages].join(),
    /playwright|axe|pixelmatch|pngjs|canvas|unpdf|node:http/,
  );
});
