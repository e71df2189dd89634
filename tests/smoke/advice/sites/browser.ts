import { page } from "../editing.ts";
import { PLAIN_WEBSITE } from "./common.ts";

export const IN_BROWSER = {
  name: "what only a browser sees",
  needs: ["chromium"],
  browser: true,
  config: PLAIN_WEBSITE,
  files: {
    "index.qmd": page("Home", "", '<script>fetch("rain.csv")</script>\n<script>tally()</script>'),
    "rain.csv": "1,2\n",
    "tally.js": "function tally() {}\n",
  },
  rows: [{
    rule: "browser-error",
    cause: "a script that needs another",
    fix: /or load what it needs before it/,
    follow: (site) => site.edit("index.qmd", "<script>", '<script src="tally.js"></script>\n$&'),
  }, {
    rule: "browser-error",
    cause: "a file that only a script asks for",
    fix: /If Quarto did not copy the file there, list it under `(.+)`/,
    follow: (site, key) => site.front("index.qmd", `${key}: [rain.csv]`),
  }],
};
