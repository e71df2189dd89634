import { parse } from "yaml";
import { olderQuartoEnv } from "../../../tools.ts";
import { page } from "../editing.ts";
import { PLAIN_WEBSITE, WEBSITE } from "./common.ts";

export const ADD_GUARD = /Add `(post-render: .+?)` under `project` in _quarto.yml/;
export const addGuard = (site, line) => site.set("project", parse(line));

const HOME = { "index.qmd": page("Home") };
const HANDOUT = {
  "handout.qmd": page("Handout", "draft: true\nformat: { html: default, gfm: default }"),
};
const GUARDED = {
  ...PLAIN_WEBSITE,
  project: { type: "website", "post-render": "quarto-smoke guard" },
};

const curedByGuard = (rule, cause, files) => ({
  rule,
  cause,
  files,
  fix: ADD_GUARD,
  follow: addGuard,
});

export const GUARD_SITES = [{
  name: "what only the guard removes",
  config: WEBSITE,
  files: {
    "index.qmd": page("Home", "", "Read [the feed](jobs.xml).\n\nSee [the talk](talk.qmd)."),
  },
  rows: [
    curedByGuard("draft-page", "a deck", {
      "talk.qmd": page("Talk", "draft: true\nformat: revealjs"),
    }),
    curedByGuard("draft-format", "another format", HANDOUT),
    curedByGuard(["draft-resource", "draft-source", "draft-redirect"], "files and aliases", {
      "costs.qmd": page("Costs", "draft: true\nresources: [costs.*]\naliases: [prices.html]"),
      "costs.csv": "1,2\n",
    }),
    curedByGuard("draft-in-feed", "its own feed", {
      "news.qmd": page("News", "draft: true\nlisting: { contents: index.qmd, feed: true }"),
    }),
    {
      rule: "draft-in-feed",
      cause: "a feed that a published page links to",
      files: {
        "jobs.qmd": page("Jobs", "draft: true\nlisting: { contents: index.qmd, feed: true }"),
      },
      fix: /take the link to it out of that page/,
      follow: (site) => site.edit("index.qmd", "[the feed](jobs.xml)", "on"),
    },
  ],
}, {
  name: "output among the sources, and another step",
  config: {
    ...PLAIN_WEBSITE,
    project: { type: "website", "output-dir": ".", "post-render": ["true"] },
  },
  files: HOME,
  rows: [{
    rule: "draft-page",
    cause: "output that the guard may not change",
    files: { "talk.qmd": page("Talk", "draft: true\nformat: revealjs") },
    fix: /Set `(.+?)` to a plain folder of its own. Add `(.+?)` as the last step of `(.+?)`/,
    follow(site, folderKey, step, stepsKey) {
      site.set(folderKey, "docs");
      site.set(stepsKey, [step]);
    },
  }],
}, {
  name: "a step after the guard",
  config: {
    ...PLAIN_WEBSITE,
    project: { type: "website", "post-render": ["quarto-smoke guard", "cp handout.qmd _site"] },
  },
  files: HOME,
  rows: [{
    rule: "draft-source",
    cause: "a later step that copies it",
    files: { "handout.qmd": page("Handout", "draft: true") },
    fix: /^Make the guard the last `(.+?)` step/,
    follow: (site, key) => site.set(`project.${key}`, site.take(`project.${key}`).reverse()),
  }],
}, {
  name: "what the guard must leave",
  config: GUARDED,
  files: {
    "index.qmd": page(
      "Home",
      "",
      'Read [the handout](handout.md).\n\n<script>fetch("years/" + 2024 + ".csv")</script>\n\n' +
        '<iframe src="talk.html"></iframe>',
    ),
  },
  rows: [{
    rule: "draft-linked",
    cause: "a link to another format",
    files: HANDOUT,
    fix: /^Add `(--unlink)` to the guard's step/,
    follow: (site, flag) => site.edit("_quarto.yml", "smoke guard", `smoke guard ${flag}`),
  }, {
    rule: "draft-linked",
    cause: "a frame",
    files: { "talk.qmd": page("Talk", "draft: true\nformat: revealjs") },
    fix: /Put a link in its place/,
    follow: (site) => site.edit("index.qmd", /<iframe.*/, "[Talk](talk.html)"),
  }, {
    rule: "draft-resource",
    cause: "a name that a script may compute",
    files: {
      "years.qmd": page("Years", "draft: true\nresources: [years/2024.csv]"),
      "years/2024.csv": "1,2\n",
    },
    fix: /list it under that page's `resources`/,
    follow: (site) => site.edit("index.qmd", "---\n", "---\nresources: [years/2024.csv]\n"),
  }],
}, {
  name: "a file that is kept by hand",
  isOld: true,
  isFinal: true,
  config: GUARDED,
  files: { ...HOME, "cv.qmd": page("CV", "draft: true") },
  rows: [{
    rule: "draft-format",
    cause: "a draft's name on a file that no render made",
    make: (site) => site.write("_site/cv.tex", "Kept by hand.\n"),
    fix: /move it out of the output folder/,
    follow: (site) => site.rename("_site/cv.tex", "cv.tex"),
  }],
}, {
  name: "a render that the guard stands aside in",
  isOld: true,
  isFinal: true,
  config: GUARDED,
  files: HOME,
  rows: [{
    rule: "draft-format",
    cause: "a render of one file",
    files: HANDOUT,
    make: (site) => site.run("quarto render handout.qmd"),
    fix: /^Run `(.+?)`/,
    follow: (site, command) => site.run(command),
  }],
}, {
  name: "output of Quarto 1.4",
  needs: ["quarto-1.4"],
  rendersItself: true,
  config: PLAIN_WEBSITE,
  files: HOME,
  rows: [{
    rule: "draft-page",
    cause: "a Quarto that blanks no draft",
    files: { "soon.qmd": page("Soon", "draft: true") },
    async make(site) {
      await site.run("quarto render", olderQuartoEnv("1.4"));
      site.set("website.llms-txt", true);
    },
    fix: /^Render the site with Quarto 1.5 or later/,
  }, {
    rule: "index-absent",
    cause: "a Quarto that writes no llms.txt",
    fix: /^Render with Quarto 1.9 or later/,
  }],
}];
