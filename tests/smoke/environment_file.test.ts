// Real Quarto judges how we read a project's `_environment` files.
import assert from "node:assert/strict";
import fc from "fast-check";
import { withProjectVariables } from "../../runner/render/project_variables.ts";
import { environment, QUARTO } from "../command.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";
import { runs, textOf } from "../unit/parsers/property.ts";

const PRINT =
  'io.open("env.json", "w"):write(pandoc.json.encode(pandoc.system.environment())):close()';

/** Lines for the variables `NAME_A` to `NAME_C`, in which a value may use those before it. */
function assignments(name) {
  const line = (letter, known) => {
    const references = [...known].flatMap((each) => [`$${name}_${each}/`, `\${${name}_${each}}`]);
    return fc.tuple(
      fc.constantFrom("", "", "export ", "# "),
      fc.constantFrom("=", " = "),
      fc.constantFrom("", "", "'", '"'),
      textOf([..."a/ =#", "\\t", "${V_OUTER}", ...references], 1, 4),
      fc.constantFrom("", "", "${V_UNSET:-b}"),
      fc.constantFrom("", " # note"),
    ).map(([start, equals, quote, text, last, end]) => {
      // Quarto's default value runs on to the line's last brace, so here it stands alone.
      const value = last && letter === "C" ? last : `x${text}`;
      return `${start}${name}_${letter}${equals}${quote}${value}${quote}${end}\n`;
    });
  };
  const lines = fc.oneof(line("A", ""), line("B", "A"), line("C", "AB"));
  return fc.array(lines, { maxLength: 4 }).map((chosen) => chosen.join(""));
}

Deno.test("generated _environment files give the variables that Quarto sets", {
  ignore: lacks("quarto"),
}, () => {
  const { seed, numRuns } = runs(150);
  const file = (number) =>
    Array.from(
      { length: numRuns },
      (_, index) =>
        fc.sample(assignments(`V_${index}`), { seed: seed + 3 * index + number, numRuns: 1 }),
    ).join("");
  using home = scratch({
    "_quarto.yml": "project: {pre-render: print.lua}\n",
    "print.lua": PRINT,
    "a.qmd": "Text.\n",
    "_environment": file(0),
    "_environment-one": file(1),
    "_environment.local": file(2),
  });
  const given = { V_OUTER: "outer", V_0_A: "given" };
  const { success, stderr } = new Deno.Command(QUARTO, {
    args: ["render", "--to", "plain", "--profile", "one"],
    cwd: home.dir,
    env: environment({ QUARTO_PATH: QUARTO, ...given }),
  }).outputSync();
  assert.ok(success, new TextDecoder().decode(stderr));
  const set = Object.entries(JSON.parse(home.read("env.json"))).filter(([name]) =>
    /^V_/.test(name)
  );
  assert.ok(set.length > numRuns);
  assert.deepEqual(
    withProjectVariables(given, { dir: home.dir, profiles: ["one"] }),
    Object.fromEntries(set),
  );
});
