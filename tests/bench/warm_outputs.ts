// Compares what a warm worker writes with what a new Quarto process writes, on a sample of the
// documents in a folder. It runs their code, so use a folder that you trust.
//   ./run-tests.sh --deno run -A tests/bench/warm_outputs.ts FOLDER RESULTS [COUNT, 200] [cold]
// Cold outputs are kept in the folder RESULTS for later runs. With `cold`, that is all it does.
import { hash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { globSync } from "tinyglobby";
import { findProjectDir } from "../../runner/project/config.ts";
import { QUARTO } from "../command.ts";
import { differingFiles, filesUnder, openRenderer } from "../renders.ts";

const [folder, results] = Deno.args.slice(0, 2).map((path) => resolve(path));
const count = Number(Deno.args[2] ?? 200);
const STATUS = "(exit status)";
const textOf = (path) => readFileSync(path, "utf8");

/** The sample takes one document of each kind in turn. */
const KINDS = [
  (path) => /^\s*theme:|\.scss/m.test(textOf(path)),
  (path) => /brand/.test(path + textOf(path)),
  (path) => /^\s*lang(uage)?:/m.test(textOf(path)),
  (path) => /revealjs/.test(textOf(path)),
  (path) => /typst/.test(textOf(path)),
  (path) => findProjectDir(path),
  () => true,
];

function shuffledDocuments() {
  const rank = (path) => hash("sha256", relative(folder, path));
  const shuffled = globSync("**/*.qmd", {
    cwd: folder,
    absolute: true,
    ignore: ["**/_*/**", "**/_*"],
  })
    .sort((a, b) => rank(a).localeCompare(rank(b)));
  const queues = KINDS.map((isOfKind) => shuffled.filter(isOfKind));
  const inTurns = shuffled.flatMap((_, turn) => queues.flatMap((queue) => queue[turn] ?? []));
  return new Set(inTurns);
}

/** The first format that the document tests. LaTeX stands for PDF, as TeX is not under test. */
function formatOf(path) {
  const tested = /^ +tests:\s*\n +(?!run:)([\w+-]+):/m.exec(textOf(path))?.[1] ?? "html";
  return tested === "pdf" ? "latex" : tested;
}

const env = {
  ...Deno.env.toObject(),
  QUARTO_PATH: QUARTO,
  QUARTO_SMOKE_CACHE: join(results, "cache"),
};
await using quarto = await openRenderer(env);
const workers = new Set();

/** Every document is rendered in the same folder, so a cache that goes by paths would be caught. */
async function outputsOf(path, isWarm) {
  const top = findProjectDir(path) ?? dirname(path);
  const cwd = join(results, "stage");
  rmSync(cwd, { recursive: true, force: true });
  cpSync(top, cwd, { recursive: true, preserveTimestamps: true });
  const sources = filesUnder(cwd);
  const input = join(cwd, relative(top, path));
  const rendered = await quarto.render({ cwd, input, format: formatOf(path), isWarm })
    .catch(() => ({ exitCode: 1 }));
  if (rendered.worker) workers.add(rendered.worker);
  const files = filesUnder(cwd);
  const written = differingFiles(sources, files).map((name) => [name, files[name]]);
  return { ...Object.fromEntries(written), [STATUS]: `${rendered.exitCode}` };
}

function resultFile(path, label) {
  return join(results, `${relative(folder, path).replace(/[\\/]/g, "+")}.${label}.json.gz`);
}

async function coldOutputsOf(path, round) {
  const file = resultFile(path, round);
  if (!existsSync(file)) {
    writeFileSync(file, gzipSync(JSON.stringify(await outputsOf(path, false))));
  }
  return JSON.parse(gunzipSync(readFileSync(file)).toString());
}

/** Splits a text so that a word which differs leaves all other words in their places. */
const wordsOf = (text = "") => text.split(/([^\w.-]+)/);

/** Whether `warm` differs from a cold file only in words in which two cold files differ too. */
function differsByChance(warm, cold, coldAgain) {
  if (warm === coldAgain) return true;
  const [words, coldWords, otherWords] = [warm, cold, coldAgain].map(wordsOf);
  return words.length === coldWords.length && otherWords.length === coldWords.length &&
    words.every((word, at) => word === coldWords[at] || coldWords[at] !== otherWords[at]);
}

async function compare(path, cold) {
  const warm = await outputsOf(path, true);
  const names = differingFiles(warm, cold);
  if (names.length === 0) return "the same";
  const again = await coldOutputsOf(path, 2);
  const real = names.filter((name) => !differsByChance(warm[name], cold[name], again[name]));
  if (real.length === 0) return "the same but for what two cold renders differ in";
  writeFileSync(resultFile(path, "warm"), gzipSync(JSON.stringify(warm)));
  console.log(`  ${real.join(", ")}`);
  return "DIFFERENT";
}

mkdirSync(results, { recursive: true });
const counts = {};
let compared = 0;
for (const path of shuffledDocuments()) {
  const cold = await coldOutputsOf(path, 1);
  let outcome = "left out, as it fails cold";
  if (cold[STATUS] === "0") {
    outcome = Deno.args[3] === "cold" ? "rendered cold" : await compare(path, cold);
    compared++;
  }
  counts[outcome] = (counts[outcome] ?? 0) + 1;
  console.log(`${relative(folder, path)}: ${outcome}`);
  if (compared === count) break;
}
console.log({ ...counts, "warm workers": workers.size }, ...quarto.notes);
Deno.exitCode = counts.DIFFERENT || compared === 0 || quarto.notes.length > 0 ? 1 : 0;
