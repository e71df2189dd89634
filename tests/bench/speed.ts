// Compares the runner with bare Quarto, side by side in one run.
// Usage: ./run-tests.sh --deno run -A tests/bench/speed.ts [many] [one] [watch] [cached]
import { join } from "node:path";
import { QUARTO, ROOT } from "../command.ts";
import { scratch } from "../scratch.ts";
import { median, megabytes, timed } from "./measure.ts";

const LAUNCHER = join(ROOT, "run-tests.sh");
const show = (what, figures) => console.log(`${what}: ${figures}`);
const s = (seconds) => `${seconds.toFixed(2)} s`;

function page(number, words = "") {
  return `---\ntitle: Page ${number}\n_quarto:\n  tests:\n    html:\n      ensureHtmlElements:\n` +
    `        - ["h2", "em"]\n---\n\n## Part ${number}\n\nSome *text*. ${words}\n`;
}

function folderOf(count) {
  const names = Array.from({ length: count }, (_, number) => `p${number}.qmd`);
  const home = scratch(Object.fromEntries(names.map((name, at) => [`t/${name}`, page(at)])));
  const commandOf = (program, args) =>
    new Deno.Command(program, {
      args,
      cwd: home.path("t"),
      env: { QUARTO_SMOKE_CACHE: home.path("cache"), NO_COLOR: "1" },
      stdout: "piped",
      stderr: "piped",
    });
  const time = async (program, args, meanwhile) => {
    const { seconds, success, printed } = await timed(commandOf(program, args), meanwhile);
    if (!success) throw new Error(printed);
    return seconds;
  };
  return {
    ...home,
    names,
    commandOf,
    time,
    bare: (name) => time(QUARTO, ["render", name, "--to", "html"]),
  };
}

async function many() {
  using home = folderOf(24);
  await home.bare("p0.qmd");
  let serial = 0;
  for (const name of home.names) serial += await home.bare(name);
  const ours = await home.time(LAUNCHER, ["."]);
  show(
    "24 documents",
    `${s(ours)} against a serial ${s(serial)}, ratio ${(ours / serial).toFixed(3)}`,
  );
}

async function one() {
  using home = folderOf(1);
  await home.bare("p0.qmd");
  const pairs = [];
  for (let round = 0; round < 11; round++) {
    pairs.push([await home.bare("p0.qmd"), await home.time(LAUNCHER, ["p0.qmd", "--cold"])]);
  }
  const over = median(pairs.map(([bare, ours]) => ours - bare));
  show("one document, --cold", `${s(over)} over a bare ${s(median(pairs.map(([bare]) => bare)))}`);
}

async function watch() {
  using home = folderOf(1);
  using other = folderOf(1);
  const child = home.commandOf(LAUNCHER, ["p0.qmd", "--watch"]).spawn();
  const output = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  const passed = async () => {
    let text = "";
    while (!text.includes("Watching")) text += (await output.read()).value ?? "Watching";
    if (!/1 passed\n/.test(text)) throw new Error(text);
  };
  await passed();
  const [edits, bares] = [[], []];
  for (let round = 0; round < 7; round++) {
    bares.push(await other.bare("p0.qmd"));
    const began = performance.now();
    home.write("t/p0.qmd", page(0, `Edit ${round}`));
    await passed();
    edits.push((performance.now() - began) / 1000);
  }
  child.kill("SIGINT");
  await child.status;
  const [edit, bare] = [median(edits), median(bares)];
  show(
    "one edit under --watch",
    `${s(edit)} against a bare ${s(bare)}, ratio ${(edit / bare).toFixed(3)}`,
  );
}

async function cached() {
  using home = folderOf(200);
  const args = [".", "--cache"];
  const samples = [];
  const first = await home.time(LAUNCHER, args, (pid) => samples.push(megabytes(pid, "VmRSS")));
  const quarters = [0, 1, 2, 3].map((quarter) =>
    Math.round(
      Math.max(...samples.slice(quarter * samples.length / 4, (quarter + 1) * samples.length / 4)),
    )
  );
  show("the runner's peak memory in each quarter of 200 documents", `${quarters.join(", ")} MB`);
  const again = [];
  for (let round = 0; round < 5; round++) again.push(await home.time(LAUNCHER, args));
  show("200 unchanged documents, --cache", `${s(median(again))} against a first ${s(first)}`);
}

const BENCHMARKS = { many, one, watch, cached };
for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(BENCHMARKS)) {
  if (QUARTO) await BENCHMARKS[name]();
  else show(name, "skipped, as Quarto was not found");
}
