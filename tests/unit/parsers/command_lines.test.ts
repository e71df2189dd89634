import assert from "node:assert/strict";
import { parseArgs, parseEnv } from "node:util";
import fc from "fast-check";
import { powerShellWord, shellWord } from "../../../runner/base/shell_words.ts";
import { profilesIn, renderCall } from "../../../runner/library/worker/render_call.ts";
import { parseShard } from "../../../runner/plan/shard.ts";
import { activeProfiles } from "../../../runner/project/profiles.ts";
import { ownStep } from "../../../runner/project/steps.ts";
import { flagsIn, withFlags } from "../../../runner/render/process/flag_lists.ts";
import { onPath } from "../../command.ts";
import { scratch } from "../../scratch.ts";
import { cannot } from "../../system.ts";
import { lacks } from "../../tools.ts";
import { forAll, forAllOnDisk, runs, textOf } from "./property.ts";

const PIECES = [..."ab01.-=:/\\ '\"$`!*?~#&;|<>(){}[]@%,+\n\té’", "--", "0x", "kb", "--at="];

function printedBy(program, args, cwd) {
  const env = { POWERSHELL_TELEMETRY_OPTOUT: "1" };
  const { stdout, stderr } = new Deno.Command(program, { args, cwd, env }).outputSync();
  assert.equal(new TextDecoder().decode(stderr), "");
  return new TextDecoder().decode(stdout);
}

Deno.test("sh reads a quoted word as it was given", { ignore: cannot("run shell scripts") }, () => {
  const words = fc.sample(textOf(PIECES), runs(2000));
  using home = scratch({ "print.sh": `printf '%s\\0' ${words.map(shellWord).join(" ")}` });
  assert.deepEqual(printedBy("sh", ["print.sh"], home.dir).split("\0").slice(0, -1), words);
});

Deno.test("PowerShell reads a quoted word as it was given", { ignore: lacks("pwsh") }, () => {
  const bare = textOf([..."a01.-=:/\\+e", "--", "0x", "kb", "--at="], 1, 5);
  const words = fc.sample(fc.oneof(textOf(PIECES), bare), runs(1000));
  const calls = words.map((word) => `Show ${powerShellWord(word)}\n`).join("");
  const show = `function Show {
    ConvertTo-Json -Compress -EscapeHandling EscapeNonAscii @($args | ForEach-Object { "$_" })
  }`;
  using home = scratch({ "print.ps1": `${show}\n${calls}` });
  const printed = printedBy(onPath("pwsh"), ["-NoProfile", "-File", "print.ps1"], home.dir);
  const read = printed.trim().split(/\r?\n/).map((line) => JSON.parse(line));
  assert.deepEqual(words.filter((word, index) => `${read[index]}` !== word), []);
  assert.ok(read.every((args) => args.length === 1));
});

Deno.test("a step's arguments come back from any quoting that Quarto accepts", () => {
  const word = fc.tuple(textOf([..."ab é.=/", "--"], 1), fc.boolean());
  const program = fc.constantFrom(["quarto-smoke"], ["npx", "quarto-smoke"], ["a b/run-tests.sh"]);
  forAll(program, fc.array(word), textOf([" "], 1, 3), (start, rest, gap) => {
    const words = [...start.map((text) => [text]), ["guard"], ...rest];
    const step = words.map(([text, isQuoted]) => isQuoted || /\s/.test(text) ? `"${text}"` : text);
    assert.deepEqual(ownStep(step.join(gap)), {
      command: "guard",
      args: rest.map(([text]) => text),
      words: words.map(([text]) => text),
      isWrapped: false,
    });
  });
});

Deno.test("of two flags for one Deno setting, only the user's is kept", () => {
  const settings = [
    ["--check", "--no-check", "--check=all"],
    ["--lock=a=b", "--no-lock"],
    ["--import-map=x.json", "--importmap=--no-y"],
    ["--config=deno.json", "--no-config"],
    ["--allow-all"],
    ["--allow-read=/"],
  ];
  const choice = fc.tuple(...settings.map((flags) => fc.option(fc.constantFrom(...flags))));
  forAll(choice, choice, textOf([" ", "\t", "\n"], 1, 3), (ours, given, gap) => {
    const variable = gap + given.filter(Boolean).join(gap) + gap;
    const expected = given.map((flag, index) => flag ?? ours[index]).filter(Boolean);
    assert.deepEqual(withFlags(ours.filter(Boolean), flagsIn(variable)).sort(), expected.sort());
  });
});

Deno.test("the arguments of quarto render are read as node:util reads them", () => {
  const spelt = (flags, values) =>
    fc.tuple(fc.constantFrom(...flags), fc.constantFrom(...values))
      .map(([flag, value]) => flag.endsWith("=") ? [flag + value] : [flag, value]);
  const flags = fc.tuple(
    fc.option(spelt(["--to", "--to=", "-t"], ["html", "gfm+emoji", "all", "html,pdf"])),
    fc.option(spelt(["--profile", "--profile="], ["a", "a,b"])),
    fc.option(fc.constant(["--toc"])),
  ).map((chosen) => chosen.filter(Boolean))
    .chain((chosen) => fc.shuffledSubarray(chosen));
  const options = {
    to: { type: "string", short: "t" },
    profile: { type: "string" },
    toc: { type: "boolean" },
  };
  forAll(fc.constantFrom([], ["a b.qmd"], ["site/"]), flags, (input, chosen) => {
    const args = [...input, ...chosen.flat()];
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const isOneFormat = !["all", "html,pdf"].includes(values.to);
    assert.deepEqual(renderCall(args), {
      input: positionals[0] ?? ".",
      format: values.to,
      isPlain: isOneFormat && !values.toc && !values.profile,
    });
    assert.deepEqual(profilesIn(args, {}), values.profile?.split(",") ?? []);
  });
});

Deno.test("--shard takes I/N exactly when I is between 1 and N", () => {
  forAll(fc.nat(12), fc.nat(12), fc.constantFrom("/", " / "), (index, count, slash) => {
    const read = () => parseShard(`${index}${slash}${count}`);
    if (index >= 1 && index <= count) assert.deepEqual(read(), { index, count });
    else assert.throws(read, /Cannot use --shard/);
  });
});

Deno.test("QUARTO_PROFILE in _environment is read as node:util reads it", () => {
  const line = fc.tuple(
    fc.constantFrom("", "export ", "# "),
    fc.constantFrom("QUARTO_PROFILE", "QUARTO_PROFILE", "MY_QUARTO_PROFILE", "OTHER"),
    fc.constantFrom("=", " = "),
    fc.constantFrom("a", "a,b", '"b"', "'a, c'"),
    fc.constantFrom("", " # note"),
  ).map((parts) => parts.join(""));
  using home = scratch();
  forAllOnDisk(fc.array(line, { maxLength: 4 }), fc.constantFrom("\n", "\r\n"), (lines, end) => {
    home.write("_environment", lines.join(end));
    const expected = parseEnv(lines.join("\n")).QUARTO_PROFILE?.split(/, ?/) ?? [];
    assert.deepEqual(activeProfiles(home.dir, [], {}), expected);
  });
});
