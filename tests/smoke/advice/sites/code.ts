import { page } from "../editing.ts";
import { div, PLAIN_WEBSITE, PROFILES } from "./common.ts";
import { ADD_GUARD, addGuard } from "./guard.ts";
import { FOR_STAFF } from "./hidden.ts";

const cell = (code) => `\`\`\`{r}\n${code}\n\`\`\``;

export const CODE_SITES = [{
  name: "what code makes",
  needs: ["r"],
  config: { ...PLAIN_WEBSITE, ...PROFILES },
  files: {
    "index.qmd": page(
      "Home",
      "execute: { error: true }",
      [cell('stop("mended")'), cell('stop("shown")'), div(FOR_STAFF, cell("plot(1)"))].join("\n\n"),
    ),
  },
  rows: [{
    rule: "traceback-shown",
    cause: "a cell that fails",
    on: /mended/,
    fix: /^Mend the cell/,
    follow: (site) => site.edit("index.qmd", 'stop("mended")', "1"),
  }, {
    rule: "traceback-shown",
    cause: "an error that is there to be seen",
    on: /shown$/,
    fix: /put `(.+)` in the cell/,
    follow: (site, option) => site.edit("index.qmd", 'stop("shown")', `${option}\n$&`),
  }, {
    rule: "hidden-figure",
    cause: "a hidden cell that draws",
    fix: /Let the cell draw only for the builds that show it \(the variable (\w+)/,
    follow: (site, name) =>
      site.edit("index.qmd", "plot(1)", `if (Sys.getenv("${name}") == "staff") plot(1)`),
  }, {
    rule: "draft-figure",
    cause: "a draft that draws",
    files: { "plot.qmd": page("Plot", "draft: true", cell("plot(2)")) },
    fix: ADD_GUARD,
    follow: addGuard,
  }],
}, {
  name: "frozen results",
  needs: ["r"],
  isOld: true,
  config: { ...PLAIN_WEBSITE, ...PROFILES, execute: { freeze: true } },
  rows: [{
    rule: "freeze-stale",
    cause: "a source that has changed",
    files: { "index.qmd": page("Home", "", `Before.\n\n${cell("1")}`) },
    make: (site) => site.edit("index.qmd", "Before", "After"),
    fix: /^Run `(.+?)`/,
    follow: (site, command) => site.run(command),
  }],
}];
