import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { scratch } from "../../scratch.ts";
import { bites, checked, only, verifyIn } from "./checked.ts";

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
