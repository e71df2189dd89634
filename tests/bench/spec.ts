// How reading specs and checking output grow with their input, in processor time and peak memory:
//   deno run -A tests/bench/spec.ts
import process from "node:process";
import { readDocumentTests } from "../../runner/discover/spec.ts";
import { scratch } from "../scratch.ts";
import { checked, documentWith, logged } from "../unit/verify/checked.ts";
import { timed } from "./measure.ts";

async function milliseconds(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function reading(count, content, extension = "qmd") {
  return async () => {
    const names = Array.from({ length: count }, (_, index) => `docs/d${index}.${extension}`);
    using folder = scratch(Object.fromEntries(names.map((name) => [name, content])));
    return await milliseconds(async () => {
      for (const name of names) {
        await readDocumentTests(name, { cwd: folder.dir, os: "linux", ci: false });
      }
    });
  };
}

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const checking = (...args) => () => milliseconds(() => checked(...args));
const SIMPLE = documentWith(
  "ensureHtmlElements: [[h1, 'p > a'], [img]]\nensureFileRegexMatches: [[a+b]]",
);
const cell = (source) => ({ cell_type: "markdown", source: source.split(/(?<=\n)/) });

const CASES = {
  "100 documents": (n) => reading(100 * n, SIMPLE),
  "5,000 front matter keys": (n) => reading(1, `---\n${lines(5000 * n, (i) => `k${i}: v`)}\n---\n`),
  "1,000 regexes": (n) =>
    reading(1, documentWith(`ensureFileRegexMatches:\n-\n${lines(1000 * n, (i) => `  - a${i}`)}`)),
  "20,000 unclosed comments": (n) => reading(1, SIMPLE + lines(20_000 * n, () => "<!-- _quarto")),
  "2,000 notebook cells": (n) =>
    reading(
      1,
      JSON.stringify({ cells: [SIMPLE, ...Array(2000 * n).fill("a\nb")].map(cell) }, null, 1),
      "ipynb",
    ),
  "10,000 paragraphs of HTML": (n) =>
    checking("ensureHtmlElements: [[p.d > a]]", {
      "a.html": lines(10_000 * n, (i) => `<p class=c${i}><a>x</a>`),
    }),
  "20,000 log lines": (n) =>
    checking("printsMessage: {level: INFO, regex: W}", { "a.md": "" }, {
      log: [logged("INFO", lines(20_000 * n, (i) => `(W) ${i}`))],
    }),
  "20,000 snapshot lines": (n) =>
    checking("ensureSnapshotMatches: true", {
      "a.md": lines(20_000 * n, String),
      "a.md.snapshot": `x${lines(20_000 * n, String)}`,
    }),
};

/** Each size has a process of its own, since a process's peak memory never falls. */
async function inProcess(name, size) {
  const args = ["run", "-A", "--no-check", import.meta.url, name, `${size}`];
  const { printed } = await timed(
    new Deno.Command(Deno.execPath(), { args, stdout: "piped", stderr: "piped" }),
  );
  return JSON.parse(printed);
}

if (Deno.args.length > 0) {
  const [name, size] = Deno.args;
  await CASES[name](0.1)();
  const ms = Math.round(await CASES[name](Number(size))());
  console.log(JSON.stringify({ ms, mb: Math.round(process.resourceUsage().maxRSS / 1024) }));
} else {
  const rows = {};
  for (const name of Object.keys(CASES)) {
    const [usual, tenfold] = [await inProcess(name, 1), await inProcess(name, 10)];
    rows[name] = { ms: usual.ms, "ms at 10x": tenfold.ms, MB: usual.mb, "MB at 10x": tenfold.mb };
  }
  console.table(rows);
}
