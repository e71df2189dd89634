// What Quarto adds to Pandoc's markdown, and what Pandoc reads otherwise than it was meant.
import assert from "node:assert/strict";
import { elementsOf, textAt, textWithout } from "../../../runner/document/element.ts";
import { parseMarkdown } from "../../../runner/document/markdown.ts";

const summary = (text) =>
  parseMarkdown(text).elements().map(({ kind, name, mistake }) =>
    [kind, name, mistake].filter(Boolean).join(" ")
  );

for (
  const [text, expected] of [
    ['```{r, fig.cap="$m^{2}$ `a`"}\n1\n```', ["cell r"]],
    ["> 1. a\n>\n>    ```{python}\n>    1\n>    ```", ["cell python"]],
    ["```{{r}}\n1\n```\n```{.r}\n1\n```\n```r\n1\n```", [
      "code block",
      "code block r",
      "code block r",
    ]],
    ["````md\n```{r}\n1\n```\n````", ["code block md"]],
    ["```{=html}\n<b>\n```", ["raw html"]],
    ["`r 1` `{{r}} 1`", ["code span", "inline code r", "code span"]],
    ["<!-- `{python} 1` -->\n```{r}\n`r 1`\n```", ["comment", "inline code python", "cell r"]],
    ["{{< a {{< b >}} >}} {{{< c >}}} {{</* d */>}}", [
      "shortcode a",
      "shortcode b",
      "escaped shortcode c",
      "escaped shortcode d",
    ]],
    ["[a]({{< var b >}}){k={{< meta c >}}}", ["link", "shortcode var", "shortcode meta"]],
    ["[a]{{< b >}}", ["shortcode b"]],
    ["Text\n::: a\n:::", ["div joined"]],
    ["::: {a}\n:::\n\n::: {.a, .b}\n:::\n\n::: a b\n:::", Array(3).fill("div attributes")],
    ["::: a\n\n- ::: b\n\n:::", ["div", "div unclosed"]],
    ["- ::: a\n\nText\n\n:::", ["div unclosed", "stray fence"]],
    ["---\na: 1\n---\n# A\n\n---\n\n---\nb: 2\n...", ["yaml", "heading", "yaml"]],
  ]
) {
  Deno.test(`${JSON.stringify(text)} has ${expected}`, () =>
    assert.deepEqual(summary(text), expected));
}

Deno.test("a cell has the options of its header and of its #| lines, and its code by itself", () => {
  const markdown = parseMarkdown(
    "```{r one, echo = FALSE}\n#| classes: a b\n#| tags:\n#|   - c\nx\n#| late: 1\n```\n" +
      "```{r, label='two'}\n```\n```{ojs}\n//| label: three\n```\n```{r, echo=FALSE}\n```",
  );
  const cells = elementsOf(markdown, "cell");
  assert.deepEqual(cells.map(({ id }) => id), ["one", "two", "three", undefined]);
  assert.deepEqual(cells[0].pairs, [["echo", "FALSE"], ["classes", "a b"], ["tags", "- c"]]);
  assert.deepEqual(cells[0].classes, ["a", "b"]);
  assert.deepEqual(cells.map(({ content }) => textAt(markdown, content)), [
    "x\n#| late: 1",
    "",
    "",
    "",
  ]);
});

Deno.test("a text without some elements keeps its offsets", () => {
  assert.equal(textWithout(parseMarkdown("a `b\nc` $d$"), "code span"), "a   \n   $d$");
});

Deno.test("a long run of anything that is left open is read to its end", () => {
  const pieces =
    "[ ![ ]( ]{ ` ``a $a $$ <!-- <a <div> <pre \\begin{a} {{< > - ::: :::a ~~~ ---\na # \t";
  for (const piece of pieces.split(" ")) {
    for (const gap of ["", " ", "\n", "\n\n"]) {
      const text = `${`${piece}${gap}`.repeat(10_000)}\n\n{{< last >}}`;
      assert.equal(parseMarkdown(text).elements().at(-1).name, "last", piece);
    }
  }
});
