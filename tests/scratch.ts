import { dirname, join } from "node:path";

/** A temporary folder holding `files`, removed when its `using` block ends. */
export function scratch(files = {}) {
  const dir = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "qs-test-" }));
  const path = (...parts) => join(dir, ...parts);
  const write = (name, content) => {
    Deno.mkdirSync(dirname(path(name)), { recursive: true });
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    Deno.writeFileSync(path(name), bytes);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    dir,
    path,
    write,
    read: (name) => Deno.readTextFileSync(path(name)),
    [Symbol.dispose]: () => Deno.removeSync(dir, { recursive: true }),
  };
}

/** Whether the temporary folder's file system sets a file's access time when the file is read. */
export function recordsReads() {
  using folder = scratch({ "a.txt": "a" });
  Deno.utimeSync(folder.path("a.txt"), 0, new Date());
  folder.read("a.txt");
  return Deno.build.os !== "windows" && Deno.statSync(folder.path("a.txt")).atime.getTime() > 0;
}
