import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { toPosix } from "../../../runner/base/paths.ts";
import { readDocumentTests } from "../../../runner/discover/spec.ts";
import { pathMapping } from "../../../runner/render/sandbox/path_mapping.ts";
import { withSlashes } from "../../../runner/verify/snapshots/paths.ts";
import { STORED } from "../../results.ts";
import { scratch } from "../../scratch.ts";
import { bites, checked, documentWith, logged, only, verifyIn } from "./checked.ts";

const CHECK = "ensureSnapshotMatches: true";
const TEXT = "one\ncafé\nthree\n";
const against = (snapshot) => ({ "a.md": TEXT, "a.md.snapshot": snapshot });

Deno.test("a snapshot that differs shows a diff", async () => {
  await bites(CHECK, against(TEXT), against(TEXT.replace("café", "tea")), {
    detail: /^-tea\n\+café$/m,
  });
  await bites(CHECK, against(TEXT), against(TEXT.trim()), {
    message: /only in trailing white space/,
  });
});

Deno.test("a snapshot matches however an editor or git saved it", async () => {
  const saved = [
    TEXT.replaceAll("\n", "\r\n"),
    `\ufeff${TEXT}`,
    Buffer.from(`\ufeff${TEXT}`, "utf16le"),
    Buffer.from(TEXT, "latin1"),
  ];
  for (const snapshot of saved) assert.deepEqual(await checked(CHECK, against(snapshot)), []);
});

Deno.test("a missing snapshot is an error until --update-snapshots writes it in the user's tree", async () => {
  using folder = scratch({ "sandbox/a.md": TEXT });
  const run = (options) =>
    verifyIn(folder, CHECK, ["sandbox/a.md"], { userFile: folder.path("a.md"), ...options });
  only(await run(), { fix: /--update-snapshots/ });
  assert.deepEqual(await run({ update: true }), []);
  assert.equal(folder.read("a.md.snapshot"), TEXT);
  folder.write("sandbox/a.md", "changed");
  assert.equal((await run({ update: true, exitCode: 1 })).length, 2);
  assert.equal(folder.read("a.md.snapshot"), TEXT, "a failed render is no snapshot");
  assert.deepEqual(await run({ update: true }), []);
  assert.equal(folder.read("a.md.snapshot"), "changed");
});

Deno.test("--update-snapshots leaves a snapshot that matches as it is", async () => {
  using folder = scratch(against(TEXT.replaceAll("\n", "\r\n")));
  assert.deepEqual(await verifyIn(folder, CHECK, ["a.md"], { update: true }), []);
  assert.match(folder.read("a.md.snapshot"), /\r\n/);
});

Deno.test("a snapshot that cannot be written is an error", async () => {
  using folder = scratch({ "a.md": TEXT, "a.md.snapshot/in-the-way": "" });
  only(await verifyIn(folder, CHECK, ["a.md"], { update: true }), { message: /Cannot write/ });
});

Deno.test("a notebook's snapshot ignores generated cell ids, but not chosen ones", async () => {
  const notebook = (id) => JSON.stringify({ cells: [{ id, source: ["x"] }, { source: [] }] });
  const pair = (id) => ({ "a.ipynb": notebook("0a-1f"), "a.ipynb.snapshot": notebook(id) });
  await bites(CHECK, pair("9c-22"), pair("fig-plot"), { detail: /fig-plot/ });
});

/** Writes the snapshots of `files` in one folder, and returns them by name. */
async function written(checks, files, options = {}) {
  using folder = scratch(typeof files === "function" ? {} : files);
  const own = typeof files === "function" ? files(folder) : files;
  for (const [name, text] of Object.entries(own)) folder.write(name, text);
  const more = typeof options === "function" ? options(folder) : options;
  assert.deepEqual(await verifyIn(folder, checks, Object.keys(own), { update: true, ...more }), []);
  const names = readdirSync(folder.dir).filter((name) => name.endsWith(".snapshot"));
  return Object.fromEntries(names.map((name) => [name, folder.read(name)]));
}

const stored = (name) => readFileSync(join(STORED, "snapshots", name));

Deno.test("the snapshots that the first release wrote still match, and still bite", async () => {
  for (const kind of ["native", "md", "json", "ipynb", "docx"]) {
    const copy = stored(`tides.${kind}.snapshot`);
    const pair = (output) => ({ [`a.${kind}`]: output, [`a.${kind}.snapshot`]: copy });
    if (kind === "docx") assert.deepEqual(await checked(CHECK, pair(copy)), []);
    else await bites(CHECK, pair(copy), pair(`${copy}`.replace("day", "week")), { detail: /week/ });
  }
});

Deno.test("the engines that Quarto ships are left out of a snapshot, but no others", async () => {
  for (const kind of ["native", "md", "json"]) {
    const output = String(stored(`tides.${kind}.snapshot`));
    const snapshot = async (text) =>
      Object.values(await written(CHECK, { [`a.${kind}`]: text }))[0];
    assert.doesNotMatch(await snapshot(output), /engine/);
    assert.match(await snapshot(output.replace("extension-subtrees", "mine")), /engines[^]*mine/);
  }
});

Deno.test("the layout of a native snapshot does not count, but spaces in its text do", async () => {
  const pair = (text) => ({ "a.native": text, "a.native.snapshot": '[ Code\n    "a b"\n]\n' });
  await bites(CHECK, pair('[ Code "a b" ]'), pair('[ Code "ab" ]'), { detail: /"ab"/ });
});

Deno.test("a snapshot holds no path, version or generated id", async () => {
  const { inside } = pathMapping(resolve("/tmp/quarto-smoke-run-7-x/s1"));
  const sandboxed = (path) => toPosix(inside(path));
  const page = ({ dir }) => ({
    "a.html": [
      '<meta name="generator" content="quarto-1.9.38">',
      `<link href="bootstrap-${"0f".repeat(16)}.min.css">`,
      `${sandboxed(dir)}/b.png ${sandboxed(dirname(dir))}/c.png file://${toPosix(dir)}/d.png`,
      "/my apps/q_é/a /my%20apps/q\\_%C3%A9/b https://example.org/my apps/q_é",
      '"/tmp/quarto-session1a2b/3c4d/5e6f.png"',
      '<div id="0a1b2c3d" class="cell"><a href="#0a1b2c3d">deadbeef</a>',
      '<div id="htmlwidget-0123456789abcdef0123">',
    ].join("\n"),
  });
  const place = (folder) => ({
    input: inside(folder.path("a.qmd")),
    installation: ["/my apps/q_é"],
  });
  assert.deepEqual((await written(CHECK, page, place))["a.html.snapshot"].split("\n"), [
    '<meta name="generator" content="quarto-{version}">',
    '<link href="bootstrap-{hash}.min.css">',
    "{folder}/b.png {folder}/../c.png file://{folder}/d.png",
    "{quarto}/a {quarto}/b https://example.org/my apps/q_é",
    '"{temp}"',
    '<div id="{id-1}" class="cell"><a href="#{id-1}">deadbeef</a>',
    '<div id="htmlwidget-{id-2}">',
  ]);
});

Deno.test("a snapshot spells a path in the document's folder with slashes on every system", async () => {
  const page = ({ path }) => ({ "a.txt": `${path("posts/2024/café/1.png")} ${path("100")}` });
  const snapshot = (await written(CHECK, page))["a.txt.snapshot"];
  assert.equal(snapshot, "{folder}/posts/2024/café/1.png {folder}/100");
  const respelt = (start, rest) => withSlashes(rest, start + rest);
  assert.equal(respelt("C:\\blog", String.raw`\posts\2024`), "/posts/2024");
  assert.equal(respelt("C:\\\\blog", String.raw`\\2024\\caf\233`), String.raw`/2024/caf\233`);
});

Deno.test("masks and `from` hide what varies, and may not hide everything", async () => {
  const check = "ensureSnapshotMatches: { from: ^Built, masks: '\\d+' }";
  const pair = (text) => ({ "a.md": text, "a.md.snapshot": "Built in {masked} s" });
  await bites(check, pair("Any\nBuilt in 12 s"), pair("Built in 12 h"), { detail: /\+Built/ });
  only(await checked(check, pair("Made")), { message: /no match of \/\^Built\// });
  only(await checked("ensureSnapshotMatches: { masks: '.+' }", pair("A"), { update: true }), {
    message: /leave nothing/,
  });
});

Deno.test("a page's part is compared by its content, and must be there", async () => {
  const check = "ensureSnapshotMatches: { selector: nav.top }";
  const nav = '<nav id="n" class="top b"><p>A\n  <em>b</em></p><pre>x  y</pre></nav>';
  const snapshots = await written(check, { "a.html": `<h1>One</h1>${nav}` });
  assert.deepEqual(snapshots, {
    "a.x-y.nav-top.snapshot":
      '<nav class="b top" id="n">\n  <p>A <em>b</em></p>\n  <pre>x  y</pre>\n</nav>\n',
  });
  const page = (html) => ({ "a.html": html, ...snapshots });
  const good = page(`<h1>Two</h1>${nav.replace("<p>", "\n<p>")}`);
  await bites(check, good, page(nav.replace("\n  ", "")), {
    message: /"nav.top" in a.html differs/,
  });
  await bites(check, good, page(nav.replace("x  y", "x y")), { detail: /x y/ });
  only(await checked(check, page("<p>"), { update: true }), { message: /Nothing matches/ });
  const golden = "ensureSnapshotMatches: { selector: nav, file: nav.html }";
  assert.deepEqual(await checked(golden, { "a.html": nav, "nav.html": nav }), []);
});

Deno.test("the kept source and the log have snapshots of their own", async () => {
  const log = ["Executing", "pandoc ", "to: typst\n", "metadata", "title: A\n", "coun", "ted 3\n"]
    .map((msg) => logged("INFO", msg));
  log.push(logged("WARN", "Careful"), logged("INFO", "Output created: a.pdf\n"));
  const check = "noErrors: true\nensureSnapshotMatches: [{ of: typ }, { of: log }]";
  const files = { "a.pdf": "", "a.typ": "= A\n" };
  const snapshots = await written(check, files, { log });
  assert.deepEqual(snapshots, {
    "a.x-y.log.snapshot": "counted 3\nCareful\n",
    "a.x-y.typ.snapshot": "= A\n",
  });
  const findings = await checked(check, { ...files, ...snapshots, "a.typ": "= B\n" });
  assert.deepEqual(findings.map(({ message }) => message.split(" differs")[0]), [
    "a.typ",
    "The log",
  ]);
});

Deno.test("neither the output nor the document can be its own golden file", async () => {
  for (const file of ["a.md", "a.qmd"]) {
    const check = `ensureSnapshotMatches: { file: ${file} }`;
    only(await checked(check, { "a.md": TEXT }, { update: true }), { message: /cannot be a snap/ });
  }
});

Deno.test("a snapshot that cannot be taken is refused before the render", async () => {
  const refused = [
    ["html", "[{ selector: .a }, { selector: '#a' }]", /same file/],
    ["html", "{ selector: 'a[' }", /selector/],
    ["html", "{ selecter: a }", /Unknown key "selecter"/],
    ["html", "{ masks: ['('] }", /regular expression/],
    ["docx", "{ selector: a }", /cannot apply to a .docx/],
    ["typst", "{ of: typ }", /does not keep/],
  ];
  for (const [format, value, message] of refused) {
    using folder = scratch({ "a.qmd": documentWith(`ensureSnapshotMatches: ${value}`, format) });
    const [test] = await readDocumentTests("a.qmd", { cwd: folder.dir, os: "linux", ci: false });
    only(test.findings, { message, line: 5 });
  }
});
