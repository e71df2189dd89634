import assert from "node:assert/strict";
import fc from "fast-check";
import { changedFiles } from "../../../runner/discover/git_changes.ts";
import { scratch } from "../../scratch.ts";
import { cannot } from "../../system.ts";
import { runs, textOf } from "./property.ts";

const ignore = cannot("put any character in a file name");

Deno.test(
  "--changed finds exactly the files that changed, whatever their names",
  { ignore },
  async () => {
    using home = scratch();
    const env = { PATH: Deno.env.get("PATH"), HOME: home.dir };
    const git = (...args) => {
      const identity = ["-c", "user.name=a", "-c", "user.email=a@example.org"];
      const command = new Deno.Command("git", { args: [...identity, ...args], cwd: home.dir, env });
      assert.ok(command.outputSync().success, args.join(" "));
    };
    const name = textOf([..."a \t\n\"'\\*ß:-", "d/x", ":100644 100644 a b M"], 1, 4);
    const edit = fc.constantFrom("none", "edit", "delete", "add", "stage");
    const files = fc.sample(fc.tuple(name, edit), runs(100))
      .map(([text, how], index) => ({ file: `${index}${text}`, how }));
    const having = (...edits) =>
      files.filter(({ how }) => edits.includes(how)).map(({ file }) => file);
    git("init");
    for (const file of having("none", "edit", "delete")) home.write(file, "old");
    git("add", ".");
    git("commit", "-m", "First");
    for (const file of having("edit", "stage")) home.write(file, "newer");
    git("add", ".");
    for (const file of having("delete")) Deno.removeSync(home.path(file));
    for (const file of having("add")) home.write(file, "new");
    const expected = having("edit", "delete", "add", "stage").map((file) => home.path(file));
    assert.deepEqual((await changedFiles("HEAD", { cwd: home.dir, env })).sort(), expected.sort());
  },
);
