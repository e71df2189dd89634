import assert from "node:assert/strict";
import { scratch } from "../../scratch.ts";
import { bites, checked, only, verifyIn } from "./checked.ts";

const md = (text) => ({ "a.md": text });

Deno.test("ensureFileRegexMatches matches at each line, and shows what is there instead", async () => {
  const checks = "ensureFileRegexMatches:\n  - ['^Total: 12 apples$']\n  - [TODO]";
  const good = md("a\nTotal: 12 apples\nb");
  await bites(checks, good, md("a\nTotal: 13 apples\nb"), {
    line: 6,
    detail: /2 \| Total: 13 apples/,
  });
  await bites(checks, good, md("Total: 12 apples\nsee TODO"), { line: 7, detail: "2 | see TODO" });
});

Deno.test("a regex that misses by case, white space or a missing escape says so", async () => {
  const miss = async (regex, text) =>
    (await checked(`ensureFileRegexMatches: [['${regex}']]`, md(text)))[0].detail;
  assert.match(await miss("Results", "RESULTS"), /case is ignored/);
  assert.match(await miss("Figure 1", "Figure\u00a01"), /other white space/);
  assert.match(await miss("f(x)", "f(x)"), /escape/);
  const page =
    `<!DOCTYPE html><head>${" ".repeat(400)}<body><nav>Menu</nav><main><p>Hi, <b>you</b>` +
    "<script>code()</script>";
  assert.match(await miss("Hello", page), /content begins:\nHi, you$/);
  assert.match(
    await miss("needle", `${"x".repeat(1e5)}needl${"x".repeat(1e5)}`),
    /^.*\n.{20,300}$/,
  );
});

Deno.test("regexes see the output's own line ends", async () => {
  await bites("ensureFileRegexMatches: [[], ['\\r']]", md("a\n"), md("a\r\n"), {});
});

Deno.test("regexes on a PDF's bytes warn that they do not see its text", async () => {
  const findings = await checked("ensureFileRegexMatches: [[], [secret]]", { "a.pdf": "%PDF-1.7" });
  only(findings, { severity: "warning", fix: /ensurePdfRegexMatches/ });
});

for (
  const [check, extension] of [["ensureLatexFileRegexMatches", "tex"], [
    "ensureTypstFileRegexMatches",
    "typ",
  ]]
) {
  const checks = `${check}: [[^figure], [table]]`;
  Deno.test(`${check} reads the file kept beside the source, or the output itself`, async () => {
    const kept = (text) => ({ "_out/report.pdf": "%PDF-", [`report.${extension}`]: text });
    await bites(checks, kept("\nfigure"), kept("figure table"), { message: /"table"/ });
    await bites(checks, { [`_out/a.${extension}`]: "figure" }, { [`_out/a.${extension}`]: "" }, {});
  });

  Deno.test(`${check} reads a book's merged file, but none from an earlier render`, async () => {
    using folder = scratch({
      "_book/B.pdf": "%PDF-",
      [`index.${extension}`]: "figure",
      [`a.${extension}`]: "figure",
    });
    const options = { projectDir: folder.dir };
    assert.deepEqual(
      await verifyIn(folder, checks, ["_book/B.pdf", `index.${extension}`], options),
      [],
    );
    only(await verifyIn(folder, checks, ["_book/B.pdf"], options), {
      fix: new RegExp(`keep-${extension}`),
    });
  });
}

for (const [prefix, file] of [["ensureLlmsMd", "p/a.llms.md"], ["ensureLlmsTxt", "p/llms.txt"]]) {
  Deno.test(`the ${prefix} checks look at ${file}`, async () => {
    const bare = { "p/a.html": "" };
    const good = { ...bare, [file]: "\n# Welcome" };
    await bites(`${prefix}Exists: true`, good, bare, { message: /not there/ });
    await bites(`${prefix}Exists: false`, bare, good, { message: /is there/ });
    await bites(`${prefix}DoesNotExist: true`, bare, good, { message: /is there/ });
    await bites(
      `${prefix}RegexMatches: [['^# Welcome']]`,
      good,
      { ...bare, [file]: "# Hello" },
      {},
    );
    await bites(`${prefix}RegexMatches: [[], [Draft]]`, good, bare, { message: /not there/ });
  });
}

Deno.test("fileExists and fileNotExists look beside the output and in its support folder", async () => {
  const bare = { "_site/a.html": "" };
  const figure = (name) => ({ ...bare, [`_site/a_files/figs/${name}`]: "" });
  await bites(
    "fileExists: {supportPath: figs\\plot.png}",
    figure("plot.png"),
    figure("plot1.png"),
    {
      fix: 'Did you mean "plot1.png"?',
    },
  );
  const data = { ...bare, "_site/data.csv": "" };
  await bites("fileExists: {outputPath: [a.html, data.csv]}", data, bare, {});
  await bites("fileNotExists: {outputPath: data.csv}", bare, data, {});
  await bites("fileNotExists: {supportPath: figs}", bare, figure("plot.png"), {});
  const renamed = { "b.html": "" };
  await bites("fileNotExists: {supportPath: x}", renamed, { ...renamed, "a_files/x": "" }, {});
});

Deno.test("ensureIpynbCellMatches reads only cells of its type", async () => {
  const notebook = (...cells) => ({
    "a.ipynb": JSON.stringify({
      cells: cells.map(([cell_type, source]) => ({ cell_type, source })),
    }),
  });
  const checks = "ensureIpynbCellMatches: {cellType: code, matches: [import os], noMatches: [KEY]}";
  const good = notebook(["code", ["import ", "os"]], ["markdown", "KEY"]);
  await bites(checks, good, notebook(["markdown", "import os"]), {});
  await bites(checks, good, notebook(["code", "import os"], ["code", "KEY"]), {});
});
