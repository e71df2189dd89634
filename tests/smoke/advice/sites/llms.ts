import { page } from "../editing.ts";
import { div, PROFILES, THEMED, WEBSITE } from "./common.ts";
import { answer, FOR_STAFF, STAFF } from "./hidden.ts";

/** A site of its own, because `llms-txt` doubles the cost of a page. */
export const TEXT_FOR_LLMS = {
  name: "text for LLMs",
  config: { ...WEBSITE, ...PROFILES, website: { ...WEBSITE.website, "llms-txt": true } },
  rows: [{
    rule: "hidden-text",
    cause: "a condition beside `llms-txt`",
    files: {
      "index.qmd": page("LLMs", "", div(`${FOR_STAFF} when-format="llms-txt"`, answer("rowan"))),
    },
    fix: /Put them on a div of their own around this one/,
    follow: (site) =>
      site.edit(
        "index.qmd",
        /:::[^]*/,
        (old) => `:::: {${FOR_STAFF}}\n${old.replace(STAFF, "")}::::\n`,
      ),
  }, {
    rule: "hidden-text",
    cause: "View Source",
    files: {
      "view.qmd": page("View", `${THEMED}\ncode-tools: true`, div(FOR_STAFF, answer("pine"))),
    },
    fix: /Give the page `(.+?)`/,
    follow: (site, line) => site.edit("view.qmd", "code-tools: true", line),
  }, {
    rule: ["draft-page", "draft-in-llms"],
    cause: "a byte-order mark",
    files: { "d.qmd": `\ufeff${page("D", "draft: true")}` },
    fix: /no byte-order mark/,
    follow: (site) => site.edit("d.qmd", "\ufeff", ""),
  }, {
    rule: "page-not-in-llms",
    cause: "an `output-file`",
    files: { "old.qmd": page("Old", "output-file: new.html") },
    fix: /^Rename the source to (\S+), and drop its `(.+?)`/,
    follow(site, name, key) {
      site.edit("old.qmd", new RegExp(`${key}.*\n`), "");
      site.rename("old.qmd", name);
    },
  }],
};
