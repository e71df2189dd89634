// What a 200 MB repository costs, as ratios to an empty one. It needs Quarto and R:
//   ./run-tests.sh --deno run -A tests/bench/sandbox.ts [R documents, 20] [data files, 5000]
import { join } from "node:path";
import { ROOT } from "../command.ts";
import { scratch } from "../scratch.ts";
import { page } from "../stand_in.ts";
import { median, timed } from "./measure.ts";

const [documents = 20, dataFiles = 5000] = Deno.args.map(Number);
const MOST_RATIO = 1.15;

const files = { ".git/HEAD": "", "plain.qmd": page("Text") };
for (let n = 0; n < documents; n++) {
  files[`r/${n}.qmd`] = page(`\`\`\`{r}\ncat("sum", ${n} + 1)\n\`\`\``, `sum ${n + 1}`);
}
using empty = scratch(files);
using large = scratch(files);
const data = new Uint8Array(Math.ceil(200 * 2 ** 20 / dataFiles)).fill(1);
for (let n = 0; n < dataFiles; n++) large.write(`data/${n % 100}/${n}.bin`, data);

async function seconds(path, home) {
  const options = {
    args: [path, "--renderer=quarto"],
    cwd: home.dir,
    stdout: "piped",
    stderr: "piped",
  };
  const run = await timed(new Deno.Command(join(ROOT, "run-tests.sh"), options));
  if (!run.success) throw new Error(run.printed);
  return run.seconds;
}

async function compared(path, rounds) {
  const times = [[], []];
  for (let round = 0; round < rounds; round++) {
    for (const [at, home] of [empty, large].entries()) times[at].push(await seconds(path, home));
  }
  const [inEmpty, inLarge] = times.map(median);
  const rounded = (value) => Number(value.toFixed(2));
  return { empty: rounded(inEmpty), "200 MB": rounded(inLarge), ratio: rounded(inLarge / inEmpty) };
}

// The first render of all fills Quarto's caches.
await seconds("r/0.qmd", empty);
const [plain, withR] = [await compared("plain.qmd", 3), await compared("r", 1)];
console.table({ "1 plain document": plain, [`${documents} R documents`]: withR });
if (withR.ratio > MOST_RATIO) {
  console.error(`R documents took over ${MOST_RATIO} times as long in the large repository`);
  Deno.exitCode = 1;
}
