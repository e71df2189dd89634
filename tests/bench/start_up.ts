// Where the runner's own time goes in a cold run of one document, with a Quarto that takes none:
//   ./run-tests.sh --deno run -A tests/bench/start_up.ts
import { join } from "node:path";
import { ROOT } from "../command.ts";
import { scratch } from "../scratch.ts";
import { page } from "../stand_in.ts";
import { median, timed } from "./measure.ts";

const RENDER_SECONDS = 1;
using home = scratch({
  "t/a.qmd": page("Text").replace(/ensureFile.*/, "ensureHtmlElements: [[p]]"),
  "nothing.ts": "",
  "quarto":
    `#!/bin/sh\ncase $1 in --*) echo 1.9.38 ;;\n*) sleep ${RENDER_SECONDS}; echo "<p>" >a.html; echo "Output created: a.html" ;; esac\n`,
});
Deno.chmodSync(home.path("quarto"), 0o755);

const LAUNCHER = join(ROOT, "run-tests.sh");
const script = (path) => ["--deno", "run", "-A", path];
const STEPS = {
  "start the launcher and Deno": script(home.path("nothing.ts")),
  "load the packages that read flags and specs": script("tests/bench/start_up_packages.ts"),
  "load our own modules and validate the spec": ["list", "a.qmd"],
  "probe Quarto, make a sandbox, check, clean up": [
    "a.qmd",
    "--cold",
    "--quarto",
    home.path("quarto"),
  ],
};

const times = Object.values(STEPS).map(() => []);
for (let round = 0; round < 21; round++) {
  for (const [index, args] of Object.values(STEPS).entries()) {
    const options = { args, cwd: home.path("t"), stdout: "piped", stderr: "piped" };
    const { seconds, success, printed } = await timed(new Deno.Command(LAUNCHER, options));
    if (!success) throw new Error(printed);
    times[index].push(seconds - (args.includes("--cold") ? RENDER_SECONDS : 0));
  }
}
const totals = times.map((each) => Math.round(1000 * median(each)));
console.table(Object.fromEntries(
  Object.keys(STEPS).map((
    step,
    at,
  ) => [step, { ms: totals[at] - (totals[at - 1] ?? 0), "so far": totals[at] }]),
));
