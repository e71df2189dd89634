import assert from "node:assert/strict";
import { posix, win32 } from "node:path";
import { pathLogic } from "../../../runner/base/paths.ts";
import { putInJob } from "../../../runner/render/process/job_object.ts";
import { denoPlaces, pluginPlaces } from "../../../runner/render/quarto/own_tools.ts";
import { pathMapping, withoutRoot } from "../../../runner/render/sandbox/path_mapping.ts";

const ROOT = String.raw`C:\Temp (x)\s1\r`;
const PATHS = [String.raw`C:\Users\Zoë\50% a.qmd`, "D:\\", String.raw`\\server\my share\a.qmd`];

Deno.test("Windows paths are named, compared and climbed", () => {
  const { relativePosix, isInside, ancestors } = pathLogic(win32);
  assert.equal(relativePosix("C:\\site", "c:\\Site\\posts\\a.qmd"), "posts/a.qmd");
  const others = ["c:/SITE/a", "C:\\site2", "D:\\site\\a", "C:\\site\\..\\a"];
  assert.deepEqual(others.map((path) => isInside("C:\\site", path)), [true, false, false, false]);
  assert.deepEqual(ancestors("C:\\a\\b"), ["C:\\a\\b", "C:\\a", "C:\\"]);
  assert.deepEqual(ancestors("\\\\server\\share\\a").at(-1), "\\\\server\\share\\");
});

Deno.test("a path on any drive or share has one place in a sandbox, and comes back", () => {
  const { inside, outside } = pathMapping(ROOT, win32);
  for (const path of PATHS) {
    assert.ok(pathLogic(win32).isInside(ROOT, inside(path)));
    assert.doesNotMatch(inside(path).slice(ROOT.length), /:/);
    assert.equal(outside(inside(path)), path);
  }
  assert.equal(inside("C:/Users/a.qmd"), inside("C:\\Users\\a.qmd"));
});

Deno.test("a message shows the user's Windows paths, however it spells the sandbox's", () => {
  const { inside } = pathMapping(ROOT, win32);
  const spellings = ["\\", "/", "\\\\"].map((slash) => (path) => path.replaceAll("\\", slash));
  for (const path of PATHS) {
    for (const spelt of spellings) {
      const said = `Cannot open "${spelt(inside(path))}"`;
      assert.equal(withoutRoot(said, ROOT, win32), `Cannot open "${spelt(path)}"`);
    }
  }
  assert.equal(withoutRoot("in /tmp/r/home/a.qmd:3", "/tmp/r", posix), "in /home/a.qmd:3");
});

Deno.test("a Windows release's tools are looked for under x86_64, on ARM too", () => {
  for (const arch of ["x86_64", "aarch64"]) {
    const windows = { os: "windows", arch, path: win32 };
    assert.ok(denoPlaces("C:\\q\\bin", windows).includes("C:\\q\\bin\\tools\\x86_64\\deno.exe"));
    assert.deepEqual(pluginPlaces("C:\\q\\bin", windows).slice(-2), [
      "C:\\q\\bin\\tools\\x86_64\\deno_dom\\plugin.dll",
      "C:\\q\\bin\\tools\\deno_dom\\plugin.dll",
    ]);
  }
});

Deno.test("a job stays open until its tree is to be killed, and a refusal leaks no handle", () => {
  const [open, seen] = [new Set(), {}];
  const handle = (name) => () => (open.add(name), name);
  const kernel = (isAssigned) => ({
    CreateJobObjectW: handle("job"),
    OpenProcess: handle("process"),
    SetInformationJobObject: (_job, _kind, limits) => (seen.killsOnClose = limits[17] & 0x20, 1),
    AssignProcessToJobObject: (...pair) => (seen.pair = pair, isAssigned),
    CloseHandle: (name) => open.delete(name),
  });
  const kill = putInJob(7, kernel(1));
  assert.deepEqual([[...open], seen], [["job"], { killsOnClose: 0x20, pair: ["job", "process"] }]);
  kill();
  assert.deepEqual([open.size, putInJob(7, kernel(0)), open.size], [0, undefined, 0]);
});
