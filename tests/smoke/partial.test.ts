// Edits sites at random, and compares each partial render with a fresh whole one.
// For a longer search: TESTS_SEED=7 TESTS_EDITS=20 deno test -A --no-check tests/smoke/partial.test.ts
import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { QUARTO, smoke } from "../command.ts";
import { copyOfProgram } from "../program_copy.ts";
import { recordsReads, scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";
import { blog, book, course, DATES, edit, quoteFilter, randomOf } from "./edited_sites.ts";

const SEED = Number(Deno.env.get("TESTS_SEED") ?? 1);
const EDITS = Number(Deno.env.get("TESTS_EDITS") ?? 2);
const ignore = lacks("quarto");

/** Libraries that no page uses any more may stay, and the sitemap has the times of the sources. */
function filesOf(folder) {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile()).map((entry) =>
      relative(folder, join(entry.parentPath, entry.name))
    );
  return new Map(
    paths.sort().map((path) => [
      path,
      path.startsWith("site_libs")
        ? ""
        : readFileSync(join(folder, path), "utf8").replace(/<last(mod|BuildDate)>.*/g, ""),
    ]),
  );
}

const check = (site, ...flags) => checkWith(smoke, site, flags);

async function checkWith(program, site, flags) {
  using temporary = scratch();
  const run = await program(["site", "--keep-outputs", "--reporter=json", "-n=1", ...flags], {
    cwd: site.dir,
    env: { QUARTO_PATH: QUARTO, TMPDIR: temporary.dir },
  });
  return run.json().tests.map((test) => {
    assert.ok(test.site, `The site was not checked: ${JSON.stringify(test)}`);
    return { ...test, files: filesOf(test.outputs) };
  });
}

function assertSame(partial, whole) {
  for (const key of ["findings", "status", "site"]) assert.deepEqual(partial[key], whole[key]);
  for (const [path, text] of whole.files) {
    assert.deepEqual({ [path]: partial.files.get(path)?.split("\n") }, {
      [path]: text.split("\n"),
    });
  }
  const extra = [...partial.files.keys()].filter((path) => !whole.files.has(path));
  assert.deepEqual(extra.filter((path) => !path.startsWith("site_libs")), []);
}

for (const [name, make] of Object.entries({ blog, book, "scheduled site": course })) {
  Deno.test(`after random edits, a ${name} has the findings and the output of a whole render`, {
    ignore,
  }, (test) => editAndCompare(make, test));
}

/** A round after which everything is rendered proves nothing, and does not count. */
async function editAndCompare(make, test) {
  using site = make(randomOf(SEED));
  await check(site, "--cache");
  for (let [round, compared] = [1, 0]; compared < EDITS; round++) {
    assert.ok(round <= 6 + 3 * EDITS, "Hardly any render was partial");
    const edits = Array.from({ length: 1 + site.random.below(3) }, () => edit(site));
    const isSame = await test.step(`seed ${SEED}: ${edits.join(", ")}`, async () => {
      const [partial] = await check(site, "--cache");
      const { count, because } = partial.rendered;
      console.log(`${count} rendered, ${partial.findings.length} findings`, because ?? "");
      if (because) return;
      assertSame(partial, (await check(site))[0]);
      compared++;
    });
    if (!isSame) return;
  }
}

Deno.test("a guarded timeline has at each date the findings and the output of a whole render", {
  ignore,
}, async () => {
  using site = course(randomOf(SEED));
  const dates = await check(site, "--timeline");
  console.log(dates.map(({ rendered }) => JSON.stringify(rendered)).join("\n"));
  assert.ok(dates.slice(1).some(({ rendered }) => !rendered.because));
  for (const at of DATES.slice(EDITS > 2 ? 1 : 2)) {
    assertSame(dates[DATES.indexOf(at)], (await check(site, `--at=${at}`))[0]);
  }
});

Deno.test("a site whose filter computes a file's name is rendered in part, in a new clone too", {
  ignore: ignore || !recordsReads(),
}, async () => {
  const page = (quote) => `---\ntitle: Page\nquote: ${quote}\n---\n\nText.\n`;
  const names = ["index", "a", "b", "c", "d", "e", "f"];
  using site = scratch({
    "_quarto.yml":
      "project: {type: website}\nfilters: [quote.lua]\nformat: {html: {theme: none}}\n",
    "quote.lua": quoteFilter("No quote."),
    "_quotes/usual.txt": "The usual.",
    "_quotes/rare.txt": "Old words.",
    ...Object.fromEntries(names.map((name) => [`${name}.qmd`, page("usual")])),
    "c.qmd": page("rare"),
    "e.qmd": page("later"),
  });
  await check(site, "--cache");
  site.write("_quotes/rare.txt", "New words.");
  const [edited] = await check(site, "--cache");
  assert.equal(edited.rendered.because, undefined);
  assert.match(edited.files.get("c.html"), /New words/);

  // As in CI: a new clone with new file times, and a new install.
  using clone = scratch();
  using program = copyOfProgram();
  cpSync(site.dir, clone.dir, { recursive: true });
  clone.write("a.qmd", `${page("usual")}More.\n`);
  const [cloned] = await checkWith(program.run, clone, ["--cache"]);
  assert.equal(cloned.rendered.because, undefined);
  assert.match(cloned.files.get("a.html"), /More/);

  site.write("_quotes/later.txt", "Found at last.");
  const [added] = await check(site, "--cache");
  assert.match(added.files.get("e.html"), /Found at last/);
});
