// What a 200 MB repository costs, as ratios to an empty one. It needs Quarto and R:
//   ./run-tests.sh --deno run -A tests/bench/sandbox.ts [R documents, 20] [data files, 5000] [rounds, 5]
import { join } from "node:path";
import { ROOT } from "../command.ts";
import { scratch } from "../scratch.ts";
import { page } from "../stand_in.ts";
import { median, timed } from "./measure.ts";

const [documents = 20, dataFiles = 5000, rounds = 5] = Deno.args.map(Number);
const MOST_RATIO = 1.15;

const files = { ".git/HEAD": "", "plain.qmd": page("Text") };
for (let n = 0; n < documents; n++) {
  files[`r/${n}.qmd`] = page(`\`\`\`{r}\ncat("sum", ${n} + 1)\n\`\`\``, `sum ${n + 1}`);
}
using empty = scratch(files);
using large = scratch(files);
const data = new Uint8Array(Math.ceil(200 * 2 ** 20 / dataFiles)).fill(1);
for (let n = 0; n < dataFiles; n++) large.write(`data/${n % 100}/${n}.bin`, data);

/** The shell's `times` ends with the processor time of all that it waited for. */
async function measure(path, home) {
  const command = [join(ROOT, "run-tests.sh"), path, "--renderer=quarto"];
  const args = ["-c", '"$@" && times', "sh", ...command];
  const run = await timed(
    new Deno.Command("sh", { args, cwd: home.dir, stdout: "piped", stderr: "piped" }),
  );
  if (!run.success) throw new Error(run.printed);
  const [user, system] = [...run.printed.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2)
    .map(([, minutes, seconds]) => 60 * minutes + Number(seconds));
  return { wall: run.seconds, processor: user + system };
}

async function compared(path) {
  const runs = [[], []];
  for (let round = 0; round < rounds; round++) {
    // They take turns to go first, as the machine's speed drifts.
    for (const at of round % 2 ? [1, 0] : [0, 1]) {
      runs[at].push(await measure(path, [empty, large][at]));
    }
  }
  const medians = (clock) => runs.map((each) => median(each.map((run) => run[clock])));
  const [[inEmpty, inLarge], processor] = [medians("wall"), medians("processor")];
  const rounded = (value) => Number(value.toFixed(2));
  return {
    empty: rounded(inEmpty),
    "200 MB": rounded(inLarge),
    ratio: rounded(inLarge / inEmpty),
    "processor ratio": rounded(processor[1] / processor[0]),
  };
}

// The first render of all fills Quarto's caches.
await measure("r/0.qmd", empty);
const table = {
  "1 plain document": await compared("plain.qmd"),
  [`${documents} R documents`]: await compared("r"),
};
console.table(table);
for (const [name, { ratio }] of Object.entries(table)) {
  if (ratio <= MOST_RATIO) continue;
  console.error(`${name} took over ${MOST_RATIO} times as long in the large repository`);
  Deno.exitCode = 1;
}
