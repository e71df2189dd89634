// What a browser check adds for each small page, and whether pictures stay the same. It needs Quarto
// and a browser. Each output is rendered once, and checked as COUNT documents on one worker:
//   deno run -A tests/bench/browser.ts speed|steadiness [COUNT]
import { copyFileSync, readdirSync } from "node:fs";
import { QUARTO, smoke } from "../command.ts";
import { scratch } from "../scratch.ts";
import { median } from "./measure.ts";

const [mode, total = mode === "speed" ? 21 : 50] = Deno.args;
const BODY = "## One\n\nWe fire to cone nine.\n\n```r\nfire(9)\n```\n";
const OUTPUTS = { html: "html", revealjs: "html", typst: "pdf" };
const names = Array.from({ length: Number(total) }, (_, index) => `p${index}`);

async function render(home, format, body = BODY) {
  home.write("_source.qmd", `---\ntitle: Kiln\n---\n\n${body}`);
  const args = ["render", "_source.qmd", "--to", format, "--quiet"];
  const { success } = await new Deno.Command(QUARTO, { args, cwd: home.dir }).spawn().status;
  if (!success) throw new Error(`Quarto could not render ${format}`);
}

/** Checks a copy of the rendered output under each name. */
async function check(home, format, spec, names, ...flags) {
  for (const name of names) {
    home.write(`${name}.qmd`, `---\n_quarto: {tests: {${format}: {${spec}}}}\n---\n`);
    copyFileSync(...["_source", name].map((each) => home.path(`${each}.${OUTPUTS[format]}`)));
  }
  const args = [...names.map((name) => `${name}.qmd`), "--no-render", "-n=1", "--reporter=json"];
  const { tests } = (await smoke([...args, ...flags], { cwd: home.dir })).json();
  return tests.sort((a, b) => a.start - b.start);
}

async function speed() {
  using home = scratch();
  await render(home, "html");
  const rows = {};
  let plain;
  for (
    const spec of [
      "ensureHtmlElements: [[h2]]",
      "ensureInBrowser: default",
      "ensureScreenshotMatches: true",
    ]
  ) {
    if (/Screenshot/.test(spec)) await check(home, "html", spec, names, "--update-snapshots");
    const tests = await check(home, "html", spec, names);
    if (tests.some(({ status }) => status !== "passed")) throw new Error(`${spec} failed`);
    const [first, ...later] = tests.map(({ seconds }) => seconds);
    plain ??= median(later);
    rows[spec.split(":")[0]] = {
      "first page (s)": first,
      "later pages, median (s)": median(later),
      "added (s)": +(median(later) - plain).toFixed(3),
    };
  }
  return rows;
}

async function steadiness() {
  const [rows, spec] = [{}, "ensureScreenshotMatches: true"];
  // All at once, since it is load that unsettles pictures.
  await Promise.all(
    Object.keys(OUTPUTS).map(async (format) => {
      using home = scratch();
      await render(home, format);
      await check(home, format, spec, ["first"], "--update-snapshots");
      for (const file of readdirSync(home.dir).filter((name) => name.endsWith(".png"))) {
        for (const name of names) {
          copyFileSync(home.path(file), home.path(file.replace("first", name)));
        }
      }
      const matched = (await check(home, format, spec, names)).filter(({ status }) =>
        status === "passed"
      );
      const catches = async (body) => {
        await render(home, format, body);
        return (await check(home, format, spec, ["first"]))[0].findings.some(({ pictures }) =>
          pictures
        );
      };
      const brown = format === "typst"
        ? '`#text(rgb("#533"))[nine]`{=typst}'
        : '[nine]{style="color: #533"}';
      rows[format] = {
        matched: `${matched.length} of ${names.length}`,
        "catches a word": await catches(BODY.replace("nine", "five")),
        "catches a colour": await catches(BODY.replace("nine", brown)),
      };
    }),
  );
  return rows;
}

const measure = { speed, steadiness }[mode];
if (!measure || !QUARTO || names.length < 2) {
  console.error(
    "Usage, with Quarto on PATH: deno run -A tests/bench/browser.ts speed|steadiness [COUNT]",
  );
  Deno.exit(2);
}
console.table(await measure());
