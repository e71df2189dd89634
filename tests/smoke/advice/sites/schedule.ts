import { docs, scheduleText } from "../../../unit/schedule/course.ts";
import { page } from "../editing.ts";
import { PLAIN_WEBSITE, RENDER_AGAIN } from "./common.ts";
import { ADD_GUARD, addGuard } from "./guard.ts";

const APPLY = "quarto-smoke schedule --apply";
const DRAFT_LIST = "scheduled-docs_files/draft-list.yml";
const [PAST, FUTURE] = ['date: "2020-01-01"', 'date: "2099-01-01"'];
const APPLIED = { type: "website", "pre-render": [APPLY] };

const course = (...entries) => ({
  "index.qmd": page("Home"),
  "_schedule.yml": scheduleText(docs(...entries)),
});

export const SCHEDULED_SITES = [{
  name: "a schedule that is applied",
  config: { ...PLAIN_WEBSITE, project: APPLIED, "metadata-files": [DRAFT_LIST] },
  files: course(
    `href: deck.qmd, ${FUTURE}`,
    `href: out.qmd, ${PAST}`,
    `href: _under.qmd, ${PAST}`,
    `href: key.csv, ${FUTURE}`,
  ),
  rows: [{
    rule: "schedule-early",
    cause: "a deck",
    files: { "deck.qmd": page("Deck", "format: revealjs") },
    fix: ADD_GUARD,
    follow: addGuard,
  }, {
    rule: "schedule-cannot-hide",
    cause: "a file that is no page",
    files: { "key.csv": "1,2\n" },
    on: /key\.csv/,
    fix:
      /^Take this entry out. To hide the file, link to it from a scheduled page alone: with `.+ guard`/,
    follow(site) {
      site.edit("_schedule.yml", /.*key\.csv.*\n/, "");
      site.append("deck.qmd", "\n[Key](key.csv)\n");
    },
  }, {
    rule: "schedule-overdue",
    cause: 'a "!" entry in `project.render`',
    files: { "out.qmd": page("Out") },
    config: { project: { render: ["*.qmd", "!out.qmd"] } },
    fix: /^Let `project.render` take it in, with no "!" entry for it/,
    follow: (site) => site.edit("_quarto.yml", /.*!out.qmd.*\n/, ""),
  }, {
    rule: "schedule-overdue",
    cause: 'a name that starts with "_"',
    files: { "_under.qmd": page("Under") },
    fix: /^Rename it/,
    follow(site) {
      site.rename("_under.qmd", "under.qmd");
      site.edit("_schedule.yml", "_under", "under");
    },
  }],
}, {
  name: "an exam that will close",
  config: {
    ...PLAIN_WEBSITE,
    project: { ...APPLIED, "post-render": "quarto-smoke guard" },
    "metadata-files": [DRAFT_LIST],
  },
  files: {
    ...course(`href: exam.qmd, ${PAST}, until: "2099-01-01"`),
    "exam.qmd": page("Exam", "format: { html: default, gfm: default }"),
  },
  rows: [{
    rule: "schedule-closing-link",
    cause: "a link to its other format",
    files: { "index.qmd": page("Home", "", "Take the [exam](exam.md).") },
    fix: /^Add `(--unlink)` to the guard's step in _quarto.yml/,
    follow: (site, flag) => site.edit("_quarto.yml", "smoke guard", `smoke guard ${flag}`),
  }],
}, {
  name: "a schedule that nothing applies",
  config: { ...PLAIN_WEBSITE, "metadata-files": [DRAFT_LIST] },
  files: { ...course(`href: soon.qmd, ${FUTURE}`), [DRAFT_LIST]: "website: { drafts: [] }\n" },
  rows: [{
    rule: "schedule-early",
    cause: "no `pre-render` step",
    files: { "soon.qmd": page("Soon") },
    fix: /^Nothing applies the schedule. Add `(.+?)` to `(.+?)`/,
    follow: (site, step, key) => site.set(key, step),
  }, {
    rule: "schedule-kept-files",
    cause: "a draft list from another day",
    fix: /or render with that as a `pre-render` step/,
  }],
}, {
  name: "a schedule that is applied as of another day",
  config: {
    ...PLAIN_WEBSITE,
    project: { ...APPLIED, "pre-render": `${APPLY} --at=2019-01-01` },
    website: { "draft-mode": "unlinked" },
    "metadata-files": [DRAFT_LIST],
  },
  files: course(`href: index.qmd, ${PAST}`),
  rows: [{
    rule: "schedule-overdue",
    cause: "`--at` in the `pre-render` step",
    fix: /^Run `(.+?)` as the last `pre-render` step, with no --at/,
    follow: (site, step) => site.set("project.pre-render", step),
  }],
}, {
  name: "a schedule that has moved on since the render",
  isOld: true,
  config: {
    project: APPLIED,
    "metadata-files": [DRAFT_LIST, "scheduled-docs_files/sidebar-contents.yml"],
  },
  files: {
    "index.qmd": page("Home"),
    "_schedule.yml": scheduleText(
      "autonav: { sidebar: { type: index } }\ntype: index\n" +
        docs(`href: due.qmd, ${FUTURE}`),
    ),
    "b.qmd": page("B"),
  },
  rows: [{
    rule: "schedule-overdue",
    cause: "a page that has come due",
    files: { "due.qmd": page("Due") },
    make: (site) => site.edit("_schedule.yml", FUTURE, PAST),
    fix: RENDER_AGAIN,
  }, {
    rule: "schedule-sidebar",
    cause: "a new entry",
    make: (site) => site.append("_schedule.yml", `    - { href: b.qmd, ${PAST} }\n`),
    fix: RENDER_AGAIN,
  }],
}];
