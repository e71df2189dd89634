import assert from "node:assert/strict";
import fc from "fast-check";
import { asOnTerminal } from "../../../runner/base/terminal_text.ts";
import { withWholeWords } from "../../../runner/model/output.ts";
import { readLog } from "../../../runner/render/quarto/call.ts";
import { programFailure } from "../../../runner/verify/log/render_failure.ts";
import { logText } from "../../../runner/verify/snapshots/log_text.ts";
import { scratch } from "../../scratch.ts";
import { cut, forAll, forAllOnDisk, textOf } from "./property.ts";

const info = (msg) => ({ msg, level: 20, levelName: "INFO" });
const places = fc.array(fc.nat(), { maxLength: 30, size: "max" });

Deno.test("log records come back from their JSON lines, even if the file is cut short", () => {
  const level = fc.constantFrom([20, "INFO"], [30, "WARN"], [40, "ERROR"]);
  const record = fc.tuple(textOf([...'a é"\\{}\n\r\u2028\x1b']), level)
    .map(([msg, [level, levelName]]) => ({ msg, level, levelName }));
  using home = scratch();
  forAllOnDisk(fc.array(record, { minLength: 1 }), fc.nat(20), (records, lost) => {
    const text = records.map((each) => `${JSON.stringify(each)}\n`).join("");
    home.write("log.json", text.slice(0, text.length - lost));
    const whole = lost > 1 ? records.slice(0, -1) : records;
    assert.deepEqual(readLog(home.path("log.json")).slice(0, whole.length), whole);
  });
});

Deno.test("Pandoc's fatal error is one record again, wherever the pipe split it", () => {
  const start = fc.constantFrom("Error running filter a.lua:\n", "Could not find data file ");
  forAll(start, textOf(["word", " ", "\n", "a.lua:3:"]), places, (first, rest, at) => {
    const joined = withWholeWords(cut(first + rest, at).map(info));
    assert.deepEqual(joined, [info(first + rest)]);
  });
});

Deno.test("joining split words loses no text, and never joins a warning to its neighbours", () => {
  const record = fc.tuple(textOf(["Error ", "ab", "\n", " "], 1, 4), fc.constantFrom(20, 20, 30))
    .map(([msg, level]) => ({ msg, level }));
  const text = (log) => log.map(({ msg }) => msg).join("");
  const warnings = (log) => log.filter(({ level }) => level > 20);
  forAll(fc.array(record), (log) => {
    assert.equal(text(withWholeWords(log)), text(log));
    assert.deepEqual(warnings(withWholeWords(log)), warnings(log));
  });
});

Deno.test("colours, links and redrawn progress bars leave only the final text", () => {
  const escape = fc.constantFrom(
    "",
    "\x1b[0m",
    "\x1b[1;31m",
    "\x1b[2K",
    "\x1b[?25l",
    "\x1b]8;;a\x07",
  );
  const line = fc.record({
    earlier: fc.array(textOf([..."=> 5%"]), { maxLength: 2 }),
    words: fc.array(fc.tuple(escape, textOf([..."a[];m1é"], 1)), { minLength: 1 }),
    end: fc.constantFrom("\n", "\r\n"),
  });
  forAll(fc.array(line), (lines) => {
    const printed = lines.map(({ earlier, words, end }) =>
      [...earlier, words.flat().join("")].join("\r") + end
    );
    const shown = lines.map(({ words }) => `${words.map(([, word]) => word).join("")}\n`);
    assert.equal(asOnTerminal(printed.join("")), shown.join(""));
  });
});

/** How each program prints an error, and the message that must be made of it. */
const PROGRAMS = {
  knitr: (text) => [
    `2/4 [fit]\nError:\n! ${text}\nBacktrace:\n 1. f()\n\nQuitting from a.qmd:5-8 [fit]\nExecution halted\n`,
    `Error: ${text}`,
  ],
  jupyter: (text) => [
    `An error occurred while executing the following cell:\n${"-".repeat(18)}\nf()\n${
      "-".repeat(18)
    }\n\n` +
    `ValueError    Traceback (most recent call last)\nCell In[1], line 1\n\nValueError: ${text}\n\n`,
    `ValueError: ${text}`,
  ],
  typst: (text) => [
    `[typst]: Compiling a.typ to a.pdf...error: ${text}\n  ┌─ a.typ:3:1\n  │\n3 │ #f()\n  │  ^\n\n`,
    `Typst: ${text}`,
  ],
  latex: (text) => [
    `compilation failed- error\nLaTeX Error: ${text}\n\nl.3 \\f\n\nsee a.log for more information.\n`,
    `LaTeX: ${text}`,
  ],
};

Deno.test("the error of R, Python, Typst or LaTeX is found, whatever it says and however it is split", () => {
  const words = fc.array(
    fc.constantFrom("object", "'x'", "é", "Error", "1/2", "$a$", "(b", "\\c", "!"),
  );
  const program = fc.constantFrom(...Object.keys(PROGRAMS));
  forAll(program, words, places, (name, chosen, at) => {
    const [printed, expected] = PROGRAMS[name](["no", ...chosen].join(" "));
    const log = ["pandoc \n", ...cut(printed, at)].map(info);
    assert.equal(programFailure(log)?.message, expected);
  });
});

Deno.test("a snapshot of the log has what filters printed, without Quarto's progress", () => {
  const line = textOf(["a", " b", "(W) c", "metadata", "pandoc", "é"], 0, 4).map((text) =>
    `>${text}\n`
  );
  const metadata = fc.constantFrom([], ["metadata", "  title: A\n"]);
  const end = fc.constantFrom(
    "Output created: a.html\n",
    "[typst]: Compiling a.typ...",
    "Rendering PDF",
  );
  forAll(metadata, fc.array(line, { minLength: 1 }), places, end, (shown, lines, at, last) => {
    const printed = lines.join("");
    const log = ["pandoc ", "  to: html\n", ...shown, ...cut(printed, at), last, "DONE\n"];
    assert.equal(logText(log.map(info)), printed);
  });
});
