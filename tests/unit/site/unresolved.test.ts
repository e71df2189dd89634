import { breakageTests, page, settings } from "./small_site.ts";

const shows = (markdown, main) => page("index", markdown, main);
const cite = (key, text) => `<span class="citation" data-cites="${key}">${text}</span>`;
const cell = (options, code) => `\`\`\`{python}\n${options}${code}\n\`\`\`\n`;
const failed = (code) =>
  `<div class="cell">${code && `<div class="sourceCode cell-code"><pre>${code}</pre></div>`}` +
  '<div class="cell-output cell-output-error"><pre>Traceback\nKeyError: 1</pre></div></div>';
const ASKS = "#| error: true\n";

breakageTests([
  [
    "an unresolved cross-reference gets the nearest label",
    shows("\nSee @fig-cone.", '<strong>?@fig-cone</strong><i id="fig-cones"></i>'),
    "unresolved-crossref index.qmd:2",
    /"@fig-cones"/,
  ],
  [
    "a book marks one differently",
    shows("@sec-a", '<span class="quarto-unresolved-ref">?sec-a</span>'),
    "unresolved-crossref index.qmd:1",
  ],
  [
    "an unresolved citation gets the nearest key, and its link is no second finding",
    {
      ...settings("bibliography: refs.bib"),
      "refs.bib": "@book{leach, title={Clay}}",
      ...shows("[@leech]", cite("leech", '(<a href="#ref-leech"><strong>leech?</strong></a>)')),
    },
    "unresolved-citation index.qmd:1",
    /"@leach"/,
  ],
  [
    "with no bibliography, a citation is a finding and a handle is none",
    shows("@potter\n[@leach]", cite("potter", "@potter") + cite("leach", "[@leach]")),
    "unresolved-citation index.qmd:2",
  ],
  [
    "a variable with no value is found in text and in a link",
    {
      "_variables.yml": "kiln: {cone: 9}",
      ...shows(
        "{{< var kiln.cones >}}\n[x]({{< meta url >}})",
        '<strong>?var:kiln.cones</strong><a href="?meta:url">x</a>',
      ),
    },
    ["unresolved-variable index.qmd:1", "unresolved-variable index.qmd:2"],
    /"kiln.cone"/,
  ],
  [
    "an unknown shortcode is found beside an escaped one",
    shows("{{{< fa x >}}}\n{{< fa x >}}", "{{&lt; fa x &gt;}} {{&lt; fa x &gt;}}"),
    "unknown-shortcode index.qmd:2",
  ],
  [
    "a fence that is shown because nothing closes it stands on its line",
    shows("Text\n\n::: {.columns}\nTip.", "<p>::: {.columns} Tip.</p>"),
    "fence-raw index.qmd:3",
  ],
  [
    "so does one that raw HTML has spoilt",
    shows('<a>\n::: {style="a: b"}\nTip.\n:::', "<p>::: {style=”a: b“} Tip. :::</p>"),
    "fence-raw index.qmd:2",
  ],
  [
    "a fence with no blank line before it is one finding",
    shows("::: a\nFine.\n:::\n\nText\n::: {.tip}\nTip.\n:::", "<p>Text ::: {.tip} Tip. :::</p>"),
    "fence-raw index.qmd:6",
  ],
  [
    "a fence that closes nothing is found",
    shows("::: a\nFine.\n:::\n\n:::", "<p>:::</p>"),
    "fence-raw index.qmd:5",
  ],
  [
    "a fence that code printed stands in the output",
    shows("", "<p>:::</p>"),
    "fence-raw _site/index.html:3",
  ],
  [
    "code and escapes are no findings",
    shows(
      "`?@fig-a` **?\\@fig-b** {{{< var x >}}} {{< var x >}} {{</* y */>}} ?var:z\n\n\\:\\:\\: and ::: in pkg:::fn",
      "<code>?@fig-a</code><pre>::: {.a}\n{{&lt; b &gt;}}</pre><strong>?@fig-b</strong>" +
        "<p>{{&lt; var x &gt;}} 1 {{&lt; y &gt;}} ?var:z ::: and ::: in pkg:::fn</p><strong>Why?</strong>",
    ),
    [],
  ],
  [
    "a traceback stands on its cell, unless that asked for it",
    shows(cell(ASKS, "a[1]") + cell("", "b[1]"), failed("a[1]") + failed("b[1]")),
    "traceback-shown index.qmd:5",
    /KeyError: 1/,
  ],
  [
    "a whole page cannot ask for its cells",
    shows(`---\nexecute: {error: true}\n---\n${cell("", "b[1]")}`, failed("b[1]")),
    "traceback-shown index.qmd:4",
  ],
  [
    "a cell that hides its code excuses one traceback",
    shows(cell(`${ASKS}#| echo: false\n`, "a[1]"), failed("")),
    [],
  ],
  [
    "but not two",
    shows(cell(`${ASKS}#| echo: false\n`, "a[1]"), failed("") + failed("")),
    "traceback-shown _site/index.html:4",
  ],
  ["a notebook's tag asks for an error", {
    "nb.ipynb": JSON.stringify({
      cells: [{ cell_type: "code", metadata: { tags: ["raises-exception"] }, source: ["a[1]"] }],
    }),
    "_site/nb.html": shows("", failed("a[1]"))["_site/index.html"],
  }, []],
]);
