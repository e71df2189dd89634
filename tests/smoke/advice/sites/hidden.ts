import { page } from "../editing.ts";
import { div, PLAIN_WEBSITE, PROFILES, THEMED, WEBSITE } from "./common.ts";

export const STAFF = 'when-profile="staff"';
export const FOR_STAFF = `.content-visible ${STAFF}`;

/** Text that no other page has. */
export const answer = (word) =>
  `The ${word} answer is that ${word} roots outgrow every ${word} pot within one ${word} summer.`;

/** A slip on a line of index.qmd. `mend` gives what to write in its place. */
const slip = (cause, written, fix, mend, rule = "condition-ignored") => ({
  rule,
  cause,
  make: (site) => site.append("index.qmd", `\n${written}\n`),
  fix,
  follow: (site, ...words) => site.edit("index.qmd", written, mend(written, ...words)),
});
const replacing = (old) => (written, meant) => written.replace(old, meant);
const inDiv = (written) =>
  `:::: {${FOR_STAFF}}\n${written.replace(/ ?\.content-visible \S+"/, "")}\n::::`;

export const HIDDEN_CONTENT = {
  name: "hidden content",
  config: { ...WEBSITE, ...PROFILES },
  files: { "index.qmd": page("Home", THEMED) },
  rows: [
    slip(
      "a misspelt class",
      div(`.content-visble ${STAFF}`, answer("ash")),
      /^Write `(\.content-\w+)`/,
      replacing(".content-visble"),
    ),
    slip(
      "a misspelt key",
      div('.content-visible when_profile="staff"', answer("beech")),
      /Quarto does not know `when_profile`. Write `(.+?)`/,
      replacing("when_profile"),
      "hidden-text",
    ),
    slip(
      "a misspelt profile",
      div('.content-hidden when-profile="studnet"', answer("cedar")),
      /^Write `(when-profile="\w+")`\.$/,
      replacing('when-profile="studnet"'),
    ),
    slip(
      "two profiles in one value",
      div('.content-hidden when-profile="student,tutor"', answer("elm")),
      /^Write `(\S+ \S+)`/,
      replacing('when-profile="student,tutor"'),
    ),
    slip(
      "no class",
      div(STAFF, answer("fir")),
      /^Add `(.+?)` or/,
      (written, name) => written.replace("{", `{${name} `),
    ),
    slip(
      "no value",
      div(".content-visible when-profile", answer("hazel")),
      /^Write `(\S+)="…"`/,
      (written, key) => written.replace(key, `${key}="staff"`),
    ),
    slip(
      "a condition on a link",
      `[${answer("holly")}](index.qmd){${FOR_STAFF}}`,
      /^Move the condition to a span around it/,
      (written) => written.replace(/^(.*)\{/, "[$1]{"),
    ),
    slip(
      "a condition after a callout's class",
      div(`.callout-tip ${FOR_STAFF}`, answer("larch")),
      /^Move the condition to a div of its own, around this one/,
      inDiv,
    ),
    slip(
      "a fence that touches a paragraph",
      `Above.\n${div(FOR_STAFF, answer("lime"))}`,
      /^Put a blank line before it/,
      (written) => written.replace("\n", "\n\n"),
    ),
    slip(
      "two values on a span",
      `[${answer("maple")}]{.content-hidden when-profile="student" when-profile="tutor"}`,
      /^Use a div, and repeat `when-profile` there/,
      (written) => written.replace(/^\[(.*)\]\{(.*)\}/, div("$2", "$1")),
    ),
    {
      rule: "profile-unknown",
      cause: "a condition that waits for it",
      make: (site) =>
        site.append("index.qmd", `\n${div('.content-visible when-profile="print"', "Hi.")}`),
      fix: /or add an empty (_quarto-print.yml)/,
      follow: (site, file) => site.write(file, ""),
    },
    {
      rule: "hidden-text",
      cause: "a kept source",
      files: {
        "kept.qmd": page("Kept", `${THEMED}\nkeep-source: true`, div(FOR_STAFF, answer("plane"))),
      },
      fix: /or move what is hidden to an included file/,
      follow(site) {
        site.write("_kept.qmd", div(FOR_STAFF, answer("plane")));
        site.edit("kept.qmd", /:::[^]*/, "{{< include _kept.qmd >}}\n");
      },
    },
    {
      rule: "hidden-text",
      cause: "a copied source",
      files: {
        "copy.qmd": page(
          "Copy",
          "resources:\n- copy.qmd\n- key.txt\n- marks.csv\n- open.txt",
          div(FOR_STAFF, `${answer("spruce")}\n\n[Marks](marks.csv)`),
        ),
        "open.txt": "Open.\n",
      },
      fix: /^Quarto copies a source whole. Take away the `resources` entry/,
      follow: (site) => site.edit("copy.qmd", "- copy.qmd\n", ""),
    },
    {
      rule: "hidden-text",
      cause: "the same text in a copied file",
      files: { "key.txt": answer("spruce") },
      on: /key\.txt/,
      fix: /^Keep (\S+) out of the site: take away the `resources` entry/,
      follow: (site, file) => site.edit("copy.qmd", `- ${file}\n`, ""),
    },
    {
      rule: "hidden-resource",
      cause: "a page's `resources`",
      files: { "marks.csv": "1,2\n" },
      on: /marks\.csv/,
      fix: /^Take it out of `resources`/,
      follow: (site) => site.edit("copy.qmd", "- marks.csv\n", ""),
    },
    {
      rule: "hidden-resource",
      cause: "`project.resources`",
      files: { "grades.csv": "1,2\n" },
      config: { project: { resources: ["grades.csv"] } },
      make: (site) => site.append("index.qmd", `\n${div(FOR_STAFF, "[Grades](grades.csv)")}`),
      on: /grades\.csv/,
      fix: /^Take it out of `project.resources`/,
      follow: (site) => site.edit("_quarto.yml", /^ *- grades.csv\n/m, ""),
    },
    {
      rule: "source-published",
      cause: "a link to a source that is left out",
      files: { "plan.qmd": page("Plan") },
      config: { project: { render: ["*.qmd", "!plan.qmd"] } },
      make: (site) => site.append("index.qmd", "\n[Plan](plan.qmd)\n"),
      fix: /^Take away the link to it in (\S+?),? /,
      follow: (site, file) => site.edit(file.replace(/\.$/, ""), "[Plan](plan.qmd)", ""),
    },
    {
      rule: "source-published",
      cause: "a source that is meant as a download",
      files: { "form.qmd": page("Form") },
      config: { project: { render: ["!form.qmd"] } },
      make: (site) => site.append("index.qmd", "\n[Form](form.qmd)\n"),
      fix: /If it is meant as a download, name it in `(.+)`/,
      follow: (site, key) => site.set(key, ["form.qmd"]),
    },
    {
      rule: "source-published",
      cause: "the navigation",
      files: { "menu.qmd": page("Menu") },
      config: { project: { render: ["!menu.qmd"] }, website: { navbar: { left: ["menu.qmd"] } } },
      fix: /^Take away its entry in the navigation/,
      follow: (site) => site.take("website.navbar"),
    },
    {
      rule: "profile-unknown",
      cause: "a profile's file under another spelling",
      files: { "_quarto-tutors.yml": "toc: true\n" },
      on: /"tutor"/,
      fix: /^Use one spelling in `profile` and in the name of (\S+)\.$/,
      follow: (site, file) => site.rename(file, "_quarto-tutor.yml"),
    },
    // The last, since its section runs to the end of the page.
    slip(
      "a condition on a heading",
      `## Oak {${FOR_STAFF}}\n\n${answer("oak")}`,
      /^Move the condition to a div around the section/,
      (written) => div(FOR_STAFF, written.replace(/ \{.*\}/, "")),
    ),
  ],
};

export const OTHER_BUILDS = {
  name: "the output of other profiles",
  rendersItself: true,
  config: {
    ...PLAIN_WEBSITE,
    ...PROFILES,
    project: { type: "website", render: ["index.qmd"] },
  },
  files: { "index.qmd": page("Home", "", div(FOR_STAFF, answer("yew"))) },
  rows: [{
    rule: ["hidden-page", "hidden-text"],
    cause: "another profile's render into the same folder",
    files: { "key.qmd": page("Key"), "_quarto-staff.yml": "project: { render: [key.qmd] }" },
    make: (site) => site.run("quarto render --profile staff"),
    on: /_site\/(key|index)\.html/,
    fix: /^The output is another profile's, or is old: .*`quarto render --profile student`/,
  }, {
    rule: "hidden-page",
    cause: "another profile's output within this one's",
    files: {
      "rota.qmd": page("Rota"),
      "_quarto-tutor.yml": "project: { render: [rota.qmd], output-dir: _site/tutor }",
    },
    make: (site) => site.run("quarto render --profile tutor"),
    fix: /^Delete (\S+), and give the profile "(\w+)" an `output-dir` outside this site's/,
    follow(site, folder, profile) {
      site.remove(folder);
      site.set("project.output-dir", "_tutor", `_quarto-${profile}.yml`);
    },
  }],
};
