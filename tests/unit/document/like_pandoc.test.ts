import assert from "node:assert/strict";
import fc from "fast-check";
import { decodeText } from "../../../runner/base/text_file.ts";
import { ourElements, pandocsElements } from "./pandoc_judge.ts";

const seed = Number(Deno.env.get("TESTS_SEED") ?? 1);
const numRuns = Number(Deno.env.get("TESTS_DOCUMENTS") ?? 150);

const oneOf = fc.constantFrom;
const build = (parts, join) => fc.tuple(...parts).map((values) => join(...values));
const some = (part, separator, maxLength) =>
  fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(separator));
const indented = (text, first, rest) =>
  text.split("\n").map((line, index) => index === 0 ? first + line : (rest + line).trimEnd()).join(
    "\n",
  );

/** Each WORD gets a number of its own. */
const attributes = oneOf("{.a}", '{#i .a k="x y"}', "{k=v}", '{.a k="[]}"}', "{ .a .b k='}' }");
const plainInline = oneOf(
  "WORD",
  "WORD WORD",
  "$x \\in (0,1]$",
  "$[a$",
  "$$a]b$$",
  "$\\text{a $b$} c$",
  "`a]`",
  "`` [`a ``",
  "`$`{.a}",
  "`r 1 + 1`",
  "`{python} x[1]`",
  "`#a`{=typst}",
  "`[a]{.b}`",
  "`<!--`",
  "\\] \\[ \\` \\$",
  "<!-- ] `a` [b]{.c} -->",
  '<b title="]">WORD</b>',
  "[WORD]",
  "a ::: b",
  "![WORD](a.png)",
  "![$a]$](<a b.png>){.a}",
);
const { inlines } = fc.letrec((tie) => ({
  inlines: some(fc.oneof({ maxDepth: 2 }, plainInline, plainInline, tie("span")), " ", 3),
  span: fc.oneof(
    build([tie("inlines"), attributes], (inside, braces) => `[WORD ${inside}]${braces}`),
    tie("inlines").map((inside) => `<span class="a">${inside}</span>`),
  ),
}));
const link = build(
  [plainInline, oneOf("a.qmd#b", "a_(b).html", 'a.html "A title"'), oneOf("", "{.a}")],
  (inside, target, braces) => `[WORD ${inside}](${target})${braces}`,
);
const line = fc.oneof(inlines, inlines, link).map((text) => `WORD ${text}`);
const leftOpen = oneOf("", "", "", " [WORD", " WORD]", " `WORD", " $5 or $6", " ]{.a}");
const paragraph = build([some(line, "\n", 2), leftOpen], (text, end) => text + end);

const codeLine = oneOf("WORD", "::: {.a}", ":::", "# WORD", "[a]{.b}", "<!--", "- a", "---", "$a$");
const code = some(codeLine, "\n", 3);
const fenced = (fence, info, inside) => `${fence}${info}\n${inside}\n${fence}`;
const info = oneOf("", "r", "{.r k=v}", "{r}", '{r a, fig.cap="$m^{2}$"}', "{python}", "{=typst}");
const leaf = fc.oneof(
  paragraph,
  paragraph,
  build([oneOf("```", "````"), info, code], fenced),
  build(
    [oneOf("````", "~~~"), oneOf("", "md"), code.map((text) => fenced("```", "r", text))],
    fenced,
  ),
  build([oneOf("#", "###"), line, oneOf("", " {.a}", " {#i -}")], (a, b, c) => `${a} ${b}${c}`),
  build([line, oneOf("===", "---")], (text, underline) => `${text}\n${underline}`),
  code.map((text) => `WORD\n\n${indented(text, "    ", "    ")}`),
  code.map((text) => `<!--\n${text}\n\nWORD\n-->`),
  code.map((text) => `WORD <!-- a\n\n${text}\n--> WORD`),
  code.map((text) => `<script>\n${text.replaceAll("<!--", "a")}\n\n</script>`),
  oneOf("\\begin{a}\n[a]{.b}\n\n$x$\n\\end{a}", "$$\n[a]{.b}\n$$", "WORD\n\n***"),
);
const { blocks } = fc.letrec((tie) => ({
  blocks: some(fc.oneof({ maxDepth: 2 }, leaf, tie("holder")), "\n\n", 3),
  holder: fc.oneof(
    build(
      [
        oneOf(":::", ":::::"),
        fc.oneof(attributes, oneOf("a", "{.a\n  k=v}", "{.a} :::")),
        oneOf("\n", "\n\n"),
        tie("blocks"),
      ],
      (fence, braces, gap, inside) => `${fence} ${braces}${gap}${inside}${gap}${fence}`,
    ),
    tie("blocks").map((inside) => `<div class="a">\n${inside}\n\n</div>`),
    tie("blocks").map((inside) => indented(inside, "> ", "> ")),
    build(
      [oneOf("- ", "1. ", "a)  "), oneOf("WORD\n\n", "WORD\nWORD\n\n"), tie("blocks")],
      (mark, first, inside) => indented(first + inside, mark, " ".repeat(mark.length)),
    ),
  ),
}));
const ending = oneOf(
  "",
  "\n",
  "\n\n::: {.a}\nWORD\n",
  "\n\n:::\n",
  "\n\nWORD\n::: {.a}\nWORD\n:::\n",
  "\n\n~~~\n[WORD]{.a}\n",
  "\n\nWORD <!-- [WORD]{.a}\n",
);
const documents = build(
  [oneOf("", "---\ntitle: '[a]{.b}'\n---\n\n"), blocks, ending, oneOf("\n", "\r\n")],
  (matter, body, end, lineEnd) => {
    let count = 0;
    return (matter + body + end).replaceAll("WORD", () => `w${++count}`).replaceAll("\n", lineEnd);
  },
);

async function assertSameAsPandoc(saved) {
  const { text } = decodeText(new TextEncoder().encode(saved));
  assert.deepEqual(ourElements(text), await pandocsElements(saved));
}

Deno.test("a generated document has the elements that Pandoc finds", async () => {
  await fc.assert(fc.asyncProperty(documents, assertSameAsPandoc), { seed, numRuns });
});

Deno.test("with no blank line before it, a block starts where Pandoc starts it", async () => {
  const div = "::: {.a}\nw2\n:::";
  const code = "```\nw3\n```";
  const before = [
    ...["w1", "# w1", "w1\n===", "***", "![w1](a.png)", "$$\n|a|\n$$", "[r]: a.html", div, code],
    ...["- w1", "> w1", "w1\n: w2", "    w1", "| w1\n| w2", "a | b\n--|--\nw1 | c"],
    ...["<!-- a -->", "w1 <!-- a -->", "<br>", "<hr>", "</details>", "\\newpage"],
  ];
  for (const first of before) {
    for (const second of [div, code, "# w4", "- w5\n\n    [w6]{.b}", "> # w7"]) {
      await assertSameAsPandoc(`${first}\n${second}\n`);
    }
  }
});
