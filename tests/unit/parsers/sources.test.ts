import assert from "node:assert/strict";
import fc from "fast-check";
import { stringify } from "yaml";
import { closest } from "../../../runner/base/did_you_mean.ts";
import { rulesOut } from "../../../runner/base/version_ranges.ts";
import { parseYaml } from "../../../runner/base/yaml_source.ts";
import { parseSourceDocument } from "../../../runner/document/source.ts";
import { readDate } from "../../../runner/project/dates.ts";
import { pathMatcher } from "../../../runner/project/globs.ts";
import { readMoment } from "../../../runner/project/schedule/moment.ts";
import { forAll, runs, textOf } from "./property.ts";

/** Each `@n@` in the document's markdown must be traced to the line of the file that has it. */
function assertTraced(saved, file) {
  const { markdown, fileLine } = parseSourceDocument(saved, file);
  const fileLines = saved.split("\n");
  const traced = markdown.text.split("\n").flatMap((line, index) => {
    const [mark] = /@\d+@/.exec(line) ?? [];
    if (mark) assert.ok(fileLines[fileLine(index + 1) - 1].includes(mark), `${mark} in\n${saved}`);
    return mark ?? [];
  });
  assert.deepEqual(traced, saved.match(/@\d+@/g) ?? []);
}

/** Returns a function that turns each `@` into a mark that is unique in one file. */
function marker() {
  let count = 0;
  return (text) => text.replaceAll("@", () => `@${count++}@`);
}

Deno.test("each YAML value is traced to the line that it is written on", () => {
  const { tree } = fc.letrec((next) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.constant("leaf"),
      fc.array(next("tree"), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom("a", "b c", "1", "true"), next("tree"), {
        noNullPrototype: true,
      }),
    ),
  }));
  forAll(tree, fc.constantFrom("block", "flow"), fc.nat(3), (shape, collectionStyle, comments) => {
    const paths = [];
    const numbered = (value, path) => {
      if (value === "leaf") return `leaf${paths.push(path) - 1}x`;
      if (Array.isArray(value)) return value.map((item, index) => numbered(item, [...path, index]));
      return Object.fromEntries(
        Object.entries(value).map(([key, item]) => [key, numbered(item, [...path, key])]),
      );
    };
    const data = numbered({ top: shape }, []);
    const text = "# note\n".repeat(comments) + stringify(data, { collectionStyle, indent: 3 });
    const source = parseYaml(text, "a.yml");
    assert.deepEqual(source.data, data);
    for (const [index, path] of paths.entries()) {
      assert.ok(text.split("\n")[source.lineOf(path) - 1].includes(`leaf${index}x`), text);
    }
  });
});

Deno.test("a quoted or bracketed YAML value may continue at any indentation", () => {
  const word = textOf([..."ab#:[]{},'\"\\|>&*", "- "], 0, 4).map((text) => `a${text}z`);
  const words = fc.array(word, { minLength: 2, maxLength: 4 });
  const styles = {
    double: (all, gap) => `"${all.map((each) => JSON.stringify(each).slice(1, -1)).join(gap)}"`,
    single: (all, gap) => `'${all.join(gap).replaceAll("'", "''")}'`,
    list: (all, gap) => `[${all.map((each) => JSON.stringify(each)).join(`,${gap}`)}]`,
  };
  const style = fc.constantFrom(...Object.keys(styles));
  const owner = fc.constantFrom("  key: ", "  - ", "  - key: ", '  "a: b": ');
  forAll(words, style, owner, fc.nat(6), (all, name, start, indent) => {
    const read = (gap) => parseYaml(`top:\n${start}${styles[name](all, gap)}\nnext: 1\n`, "a.yml");
    const continued = read(`\n${" ".repeat(indent)}`);
    assert.deepEqual(continued.data, read(" ").data);
    assert.equal(continued.lineOf(["next"]), all.length + 2);
  });
});

Deno.test("each line of a notebook is traced to its line in the JSON, however that is laid out", () => {
  const line = fc.constantFrom("@", 'say "@" \\', "", "é @", '"source": "@"');
  const cell = fc.record({
    type: fc.constantFrom("code", "markdown", "raw"),
    lines: fc.array(line, { maxLength: 4 }),
    isOneString: fc.boolean(),
    decoy: fc.constantFrom(undefined, "the web", "", ["say"]),
  });
  forAll(fc.array(cell, { maxLength: 5 }), fc.constantFrom(0, 1, 2), (chosen, indent) => {
    const mark = marker();
    const cells = chosen.map(({ type, lines, isOneString, decoy }) => {
      const text = mark(lines.join("\n"));
      const source = isOneString ? text : text.match(/.*\n|.+/g) ?? [];
      return { cell_type: type, metadata: { source: decoy }, source };
    });
    assertTraced(JSON.stringify({ cells, nbformat: 4 }, null, indent), "a.ipynb");
  });
});

Deno.test("each line of a script is traced to its line, as code or as prose", () => {
  const part = fc.record({ isCode: fc.boolean(), size: fc.integer({ min: 1, max: 3 }) });
  const styles = {
    "a.R": { head: "#' ---\n#' a: 1\n#' ---\n", code: "#+ echo=TRUE\n", text: "", mark: "#' " },
    "a.py": { head: "# %% [raw]\n# a\n", code: "# %%\n", text: "# %% [markdown]\n", mark: "# " },
  };
  const file = fc.constantFrom(...Object.keys(styles));
  forAll(file, fc.array(part), fc.constantFrom("", "\n"), (name, parts, gap) => {
    const { head, code, text, mark } = styles[name];
    const written = parts.map(({ isCode, size }) =>
      isCode ? code + "code @\n".repeat(size) : text + `${mark}prose @\n`.repeat(size)
    );
    const saved = marker()([head, ...written].join(gap));
    assertTraced(saved, name);
    const between = parseSourceDocument(saved, name).markdown.text.split(/^`{3,}.*$/m);
    for (const [index, stretch] of between.entries()) {
      assert.doesNotMatch(stretch, index % 2 === 1 ? /prose/ : /code|#/);
    }
  });
});

Deno.test("a version range rules out what a comparison of the numbers does", async () => {
  const numbers = fc.tuple(fc.nat(2), fc.nat(11), fc.constantFrom(0, 9, 38, 557));
  const rank = ([major, minor, patch]) => major * 1e6 + minor * 1e3 + patch;
  const suffix = fc.constantFrom("", "-dev", "+build.1", ".9000");
  const agrees = async (version, ending, from, to) => {
    const range = `>=${from.join(".")} <${to[0]}.${to[1]}`;
    const isInside = rank(version) >= rank(from) && rank(version) < rank([to[0], to[1], 0]);
    assert.equal(await rulesOut(range, version.join(".") + ending), !isInside);
  };
  await fc.assert(fc.asyncProperty(numbers, suffix, numbers, numbers, agrees), runs(300));
});

Deno.test("a glob matches what a comparison of each part of the path does", () => {
  const NAMES = ["a", "b", "a (1)", "a.qmd", "b.qmd", "é.md"];
  const PARTS = {
    "*": () => true,
    "*.qmd": (name) => name.endsWith(".qmd"),
    "?": (name) => name.length === 1,
    "{a,b}.qmd": (name) => name === "a.qmd" || name === "b.qmd",
    "[ab]": (name) => name === "a" || name === "b",
    "a (1)": (name) => name === "a (1)",
    "a": (name) => name === "a",
  };
  const fits = ([part, ...parts], names) => {
    if (part === undefined) return names.length === 0;
    if (part === "**") return names.some((_, skipped) => fits(parts, names.slice(skipped)));
    return names.length > 0 && PARTS[part](names[0]) && fits(parts, names.slice(1));
  };
  const list = (items, minLength) =>
    fc.array(fc.constantFrom(...items), { minLength, maxLength: minLength + 2 });
  const last = fc.constantFrom("*", "*.qmd", "?", "{a,b}.qmd", "[ab]");
  const start = fc.constantFrom("", "./", "/posts/", "../posts/");
  const folders = list([...Object.keys(PARTS), "**"], 0);
  forAll(
    start,
    folders,
    last,
    list(NAMES, 1),
    fc.boolean(),
    (from, above, end, names, anyDepth) => {
      const parts = [...above, end];
      const written = from === "/posts/" ? ["/", "posts/"] : [from];
      const matches = pathMatcher("posts", written.join("") + parts.join("/"), anyDepth);
      const expected = fits(anyDepth && from === "" ? ["**", ...parts] : parts, names);
      assert.equal(matches(`posts/${names.join("/")}`), expected);
      assert.equal(matches(`other/${names.join("/")}`), false);
    },
  );
});

const DAY = 86_400_000;
const day = fc.integer({ min: Date.UTC(1990, 0) / DAY, max: Date.UTC(2060, 0) / DAY })
  .map((days) => days * DAY);
const inWords = (time, locale, options) =>
  new Date(time).toLocaleDateString(locale, { timeZone: "UTC", ...options });

Deno.test("a page's date comes back from each way in which Intl writes it", () => {
  const style = fc.constantFrom(
    ["sv-SE"],
    ["en-US"],
    ["ja-JP"],
    ["en-US", { dateStyle: "long" }],
    ["en-US", { dateStyle: "medium" }],
    ["en-GB", { dateStyle: "long" }],
  );
  forAll(day, style, (time, [locale, options]) => {
    assert.deepEqual(readDate(inWords(time, locale, options)), { time, isLocal: true });
  });
});

Deno.test("a page's date and time is read as Temporal reads it, or not at all if impossible", () => {
  const two = (max) => fc.nat(max).map((number) => `${number}`.padStart(2, "0"));
  const zone = fc.constantFrom("Z", "+05:30", "-0800", "+14:00");
  forAll(two(14), two(33), two(26), two(64), zone, (month, date, hour, minute, offset) => {
    const text = `2028-${month}-${date}T${hour}:${minute}${offset}`;
    let expected;
    try {
      expected = Temporal.Instant.from(text).epochMilliseconds;
    } catch {
      // There is no such day or time.
    }
    assert.equal(readDate(text)?.time, expected, text);
  });
});

Deno.test("a schedule's date comes back from each language in which Intl writes it", () => {
  const lang = fc.constantFrom(..."en en-GB de fr es it nl pt sv da nb pl ru ja ko zh".split(" "));
  forAll(day, lang, fc.constantFrom("long", "full"), (time, locale, dateStyle) => {
    const text = inWords(time, locale, { dateStyle });
    const reading = readMoment(text, { zone: "UTC", lang: locale });
    // With a weekday, some languages are not understood. That is an error, and never another day.
    if (dateStyle === "full" && reading.time === undefined) assert.ok(reading.fault, text);
    else assert.equal(reading.time, time, text);
  });
});

Deno.test("a word with one typo is traced to the word, among others that are unlike it", () => {
  const word = textOf([..."abcdef"], 3, 12);
  const typos = [
    (text, at) => text.slice(0, at) + text.slice(at + 1),
    (text, at) => `${text.slice(0, at)}x${text.slice(at)}`,
    (text, at) => `${text.slice(0, at)}x${text.slice(at + 1)}`,
    (text, at) => text.slice(0, at) + text[at + 1] + text[at] + text.slice(at + 2),
  ];
  const others = fc.array(textOf([..."mnopq"], 3, 12));
  forAll(word, fc.constantFrom(...typos), fc.nat(), others, (meant, typo, at, known) => {
    const typed = typo(meant, at % (meant.length - 1));
    assert.equal(closest(typed, [...known, meant]), meant);
    assert.equal(closest(typed, known), undefined);
  });
});
