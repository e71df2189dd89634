import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { withCheckout } from "../checkout.ts";
import { NO_SHELL, page, until } from "../stand_in.ts";

const test = (name, fn) => Deno.test({ name, fn, ignore: NO_SHELL });
const [A, B] = ["docs/smoke-all/a.qmd", "docs/smoke-all/b.qmd"];

test("inside a checkout its source renders, with its own resources and a worker for each render", async () => {
  const own = page("ENV QUARTO_SHARE_PATH", "src/resources;\\s+first");
  using home = withCheckout({ [A]: own, [B]: own });
  const { code, stdout } = await home.plain(["-n=1"], { QUARTO_SHARE_PATH: "/a/release" });
  assert.equal(code, 0, stdout);
  assert.match(stdout, /with Quarto 99\.9\.9 from source/);
  const [first, second] = home.renders();
  assert.deepEqual([first.isWarm, second.isWarm], [true, true]);
  assert.notEqual(second.pid, first.pid);
  assert.equal(stdout.match(/Each render starts Quarto anew: .* its source/g).length, 1);
});

test("a checkout is never cached, and broken source fails", async () => {
  using home = withCheckout({ [A]: page("Text") });
  const env = { QUARTO_FORCE_VERSION: "1.3.0" };
  assert.equal((await home.run(["--cache"], env)).code, 0);
  assert.equal(home.renders()[0].isWarm, true);
  home.write("src/word.ts", "export const word = ;");
  const { code, stdout } = await home.plain(["--cache"], env);
  assert.equal(code, 1);
  assert.match(stdout, /word\.ts/);
});

test("Deno's cache in the checkout is not taken for a file that a document's code wrote", async () => {
  using home = withCheckout({});
  const writing = (file) => page(`\`\`\`{r}\n1\n\`\`\`\n\nDO sh echo >> ${home.path(file)}`);
  home.write(".git/HEAD", "");
  home.write("package/dist/bin/deno_cache/index", "");
  home.write(`tests/${A}`, writing("package/dist/bin/deno_cache/index"));
  home.write(`tests/${B}`, writing("src/resources/version.txt"));
  const { tests } = await home.run(["-n=1"]);
  assert.deepEqual(tests.map(({ findings }) => findings[0]?.rule), [undefined, "tree-changed"]);
});

test("a Quarto that is named renders in place of the checkout, with a note", async () => {
  using home = withCheckout({ [A]: page("Text", "Text\\s*</p>") });
  const { code, stdout } = await home.plain([], { QUARTO_PATH: home.env.QUARTO_PATH });
  assert.equal(code, 0);
  assert.match(stdout, /not by the Quarto source that you are in/);
});

test("a checkout that is outdated or not configured is refused", async () => {
  using home = withCheckout({ [A]: page("Text") });
  const importMap = createHash("md5").update(home.read("src/import_map.json")).digest("hex");
  const none = { deno_dom: "", pandoc: "", dartsass: "", esbuild: "", typst: "" };
  home.write("package/dist/config/dev-config", JSON.stringify({ ...none, deno: "v2", importMap }));
  home.write("configuration", "export DENO=v2\n");
  assert.equal((await home.plain([])).code, 0);
  const changes = {
    "its import map changed": () => home.write("src/import_map.json", "{}"),
    "its version of deno changed": () => home.write("configuration", "export DENO=v3\n"),
    "it is not configured": () => Deno.removeSync(home.path("package"), { recursive: true }),
  };
  for (const [why, change] of Object.entries(changes)) {
    change();
    const { code, stderr } = await home.plain([]);
    assert.equal(code, 2);
    assert.match(stderr, new RegExp(`${why}.*\n.*Run ./configure.sh`));
  }
});

test("--watch follows the source through an edit, a break and a repair, and stays warm", async () => {
  using home = withCheckout({ [A]: page("Text", "first") });
  const child = home.start(["--watch"]);
  let printed = "";
  const sink = new WritableStream({ write: (text) => void (printed += text) });
  const read = child.stdout.pipeThrough(new TextDecoderStream()).pipeTo(sink);
  const passes = () => printed.split("Watching for changes").slice(0, -1);
  try {
    await until(() => passes().length === 1);
    for (const [index, value] of ['"second"', "", '"first"'].entries()) {
      home.write("src/word.ts", `export const word = ${value};`);
      await until(() => passes().length === index + 2);
    }
  } finally {
    child.kill("SIGINT");
    await Promise.all([child.status, read, child.stderr.cancel()]);
  }
  assert.deepEqual(passes().map((text) => /1 passed/.test(text)), [true, false, false, true]);
  assert.equal(home.renders().at(-1).isWarm, true);
});

test("--changed takes every test when the source has changed", async () => {
  using home = withCheckout({ [A]: page("Text") });
  const script = "git init -q && git add . && git -c user.name=t -c user.email=t@t commit -qm t";
  new Deno.Command("sh", { args: ["-c", script], cwd: home.dir }).outputSync();
  assert.deepEqual((await home.run(["list", "--changed"])).statuses, {});
  home.write("src/resources/filter.lua", "");
  assert.deepEqual((await home.run(["list", "--changed"])).statuses, { [A]: "listed" });
});
