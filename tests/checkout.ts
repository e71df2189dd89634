import { readFileSync } from "node:fs";
import { join } from "node:path";
import { finish, ROOT, start } from "./command.ts";
import { withStandIn } from "./stand_in.ts";

const LAUNCHER = `#!/bin/sh
bin=$(dirname "$0")
src=$bin/../../../src
case $1 in
--version) echo "\${QUARTO_FORCE_VERSION:-99.9.9}" ;;
--paths) echo "$bin"; echo "\${QUARTO_SHARE_PATH:-$src/resources}" ;;
*) DENO_DIR=$QUARTO_DENO_DIR "$bin"/tools/deno run -A --no-config --import-map="$src/import_map.json" \\
  "$src/quarto.ts" "$@" ;;
esac
`;

/** Each page ends with the word that `src/word.ts` exports, which only the import map leads to. */
const SOURCE = 'import { word } from "word";\n' +
  readFileSync(join(ROOT, "tests/fixtures/stand_in/quarto.js"), "utf8")
    .replace("${body}", "${body} ${word}");

/**
 * A small tree with the layout of a configured clone of quarto-cli, and `files` in its `tests`
 * folder, where runs start. A stand-in release is first on PATH.
 */
export function withCheckout(files) {
  const home = withStandIn({
    "src/quarto.ts": SOURCE,
    "src/word.ts": 'export const word = "first";',
    "src/import_map.json": '{ "imports": { "word": "./word.ts" } }',
    "src/resources/version.txt": "",
    "package/dist/bin/quarto": LAUNCHER,
    "tests/test-conf.json": "{}",
    "tests/docs/smoke-all/_partial.qmd": "",
    "tests/smoke/smoke-all.test.ts": "throw new Error('It only wraps the documents');",
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`tests/${name}`, text])),
  });
  Deno.chmodSync(home.path("package/dist/bin/quarto"), 0o755);
  Deno.mkdirSync(home.path("package/dist/bin/tools"));
  Deno.symlinkSync(Deno.execPath(), home.path("package/dist/bin/tools/deno"));
  const env = {
    ...home.env,
    QUARTO_PATH: undefined,
    QUARTO_DENO_DIR: home.machine.path("deno"),
    PATH: `${home.machine.path("bin")}:/usr/bin:/bin`,
  };
  const begin = (args, more, folder = "tests") =>
    start(args, { cwd: home.path(folder), env: { ...env, ...more } });
  return {
    ...home,
    start: begin,
    plain: (...call) => finish(begin(...call)),
    async run(args, ...rest) {
      const result = await finish(begin([...args, "--reporter=json"], ...rest));
      const tests = result.stdout ? result.json().tests : [];
      const statuses = Object.fromEntries(tests.map((test) => [test.file, test.status]));
      return { ...result, tests, statuses };
    },
    renders: () =>
      home.machine.read("calls").split("\n").filter(Boolean).map((line) => JSON.parse(line)),
  };
}
