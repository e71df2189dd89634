import assert from "node:assert/strict";
import * as fs from "node:fs";
import { join } from "node:path";
import { relativePosix } from "../../../runner/base/paths.ts";
import { removeOlderThan, removeTree } from "../../../runner/base/remove.ts";
import { entriesUnder } from "../../../runner/base/walk.ts";
import { cleanUp } from "../../../runner/render/sandbox/outputs.ts";
import { createWorkspace, discard, discardAfterExit } from "../../../runner/render/workspace.ts";
import { ROOT } from "../../command.ts";
import { scratch } from "../../scratch.ts";
import { cannot } from "../../system.ts";
import { CELL, sandboxFor } from "./sandboxes.ts";

const test = (name, fn) => Deno.test(name, { ignore: cannot("make links") }, fn);
const linksUnder = (folder) => entriesUnder(folder).filter((entry) => entry.isSymlink);

/** Stands in for `Deno.removeSync`, which `node:fs` calls too, until its `using` block ends. */
function removingWith(replacement) {
  const real = Deno.removeSync;
  Deno.removeSync = (path, options) => replacement(path, options, real);
  return { [Symbol.dispose]: () => Deno.removeSync = real };
}

/** The worst that a recursive removal could do with a junction: it goes through it. */
function followLinks(path, options, remove) {
  if (options?.recursive && fs.existsSync(path) && fs.statSync(path).isDirectory()) {
    for (const name of fs.readdirSync(path)) followLinks(join(path, name), options, remove);
  }
  remove(path, options);
}

/** Makes `folder`, with a link to the user's `.git` deep inside it. */
function withLink(folder, home) {
  fs.mkdirSync(join(folder, "deep"), { recursive: true });
  fs.symlinkSync(home.path(".git"), join(folder, "deep/link"));
  return folder;
}

const ROUTES = {
  "a render with no code ends": async (home, workspace) =>
    (await sandboxFor(home, workspace, "plain.qmd")).remove(),
  "a run with code ends": async (home, workspace) => {
    (await sandboxFor(home, workspace, "code.qmd")).remove();
    fs.readdirSync(workspace.dir).forEach((name) => discard(workspace.path(name)));
  },
  "the next test reuses a copy": async (home, workspace) => {
    const first = await sandboxFor(home, workspace, "code.qmd");
    withLink(first.at("made by code"), home);
    first.remove();
    assert.ok(!fs.existsSync((await sandboxFor(home, workspace, "code.qmd")).at("made by code")));
  },
  "code has replaced the copy with a link": async (home, workspace) => {
    const first = await sandboxFor(home, workspace, "code.qmd");
    fs.renameSync(first.root, workspace.path("moved"));
    fs.symlinkSync(home.path(".git"), first.root);
    first.remove();
    await sandboxFor(home, workspace, "code.qmd");
  },
  "a folder is read-only": (home, workspace) => {
    fs.chmodSync(join(withLink(workspace.path("s"), home), "deep"), 0o500);
    discard(workspace.path("s"));
    assert.deepEqual(fs.readdirSync(workspace.dir), []);
  },
  "a killed run has left its sandboxes": (home, workspace) => {
    withLink(workspace.path("quarto-smoke-run-99999998-a"), home);
    fs.symlinkSync(home.path(".git"), workspace.path("quarto-smoke-run-99999999-a"));
    discard(createWorkspace({ TMPDIR: workspace.dir }));
    assert.deepEqual(fs.readdirSync(workspace.dir), []);
  },
  "postRenderCleanup names a folder": (home, workspace) => {
    withLink(workspace.path("junk"), home);
    cleanUp({ path: workspace.path("a.qmd"), cleanup: ["junk"] }, { inside: (path) => path });
    assert.deepEqual(fs.readdirSync(workspace.dir), []);
  },
  "kept files have grown old": (home, workspace) => {
    fs.utimesSync(withLink(workspace.path("old"), home), 0, 0);
    withLink(workspace.path("new"), home);
    removeOlderThan(1, workspace.dir);
    assert.deepEqual(fs.readdirSync(workspace.dir), ["new"]);
  },
};

for (const [when, route] of Object.entries(ROUTES)) {
  test(`no link is followed when ${when}`, async () => {
    using workspace = scratch();
    using home = scratch({ ".git/HEAD": "mine", "plain.qmd": "", "code.qmd": CELL });
    using _removal = removingWith(followLinks);
    await route(home, workspace);
    assert.equal(home.read(".git/HEAD"), "mine");
  });
}

test("a link that cannot be removed stops the removal, and its target keeps its permissions", () => {
  using workspace = scratch();
  using home = scratch({ ".git/HEAD": "mine" });
  fs.chmodSync(home.path(".git"), 0o755);
  const folder = withLink(workspace.path("s"), home);
  using _removal = removingWith((path, options, remove) => {
    if (path.endsWith("link")) throw new Deno.errors.PermissionDenied("in use");
    followLinks(path, options, remove);
  });
  assert.throws(() => removeTree(folder), /in use/);
  discard(folder);
  discard(join(folder, "deep/link"));
  assert.equal(home.read(".git/HEAD"), "mine");
  assert.equal(fs.statSync(home.path(".git")).mode & 0o777, 0o755);
});

Deno.test("the shell that removes a large copy later is given no link", {
  ignore: cannot("run shell scripts"),
  sanitizeResources: false,
  sanitizeOps: false,
}, () => {
  using temporary = scratch();
  using home = scratch({ ".git/HEAD": "mine" });
  discardAfterExit(withLink(temporary.path("run/copy"), home), temporary.path("run"));
  assert.ok(!fs.existsSync(temporary.path("run/copy")));
  assert.deepEqual(linksUnder(temporary.dir), []);
});

Deno.test("only one file removes folders recursively", () => {
  const removes = /\b(?:rm|remove|rmdir)(?:Sync)?\([^;]*\brecursive\b/;
  const files = entriesUnder(join(ROOT, "runner"))
    .filter(({ path }) => path.endsWith(".ts") && removes.test(fs.readFileSync(path, "utf8")));
  assert.deepEqual(files.map(({ path }) => relativePosix(ROOT, path)), ["runner/base/remove.ts"]);
});
