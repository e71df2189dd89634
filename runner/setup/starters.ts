/** A suite and not a document, because Quarto would publish a document with the site. */
export const SITE_TEST =
  `// Renders the site in a sandbox and checks its drafts, listings and schedule,
// as \`quarto-smoke site\` does. Checks in the list add to that, such as
// ensureDrafts({ hidden: ["posts/exam.qmd"] }).
import { testSite } from "quarto-smoke";

testSite(new URL("..", import.meta.url), []);
`;

export const SITE_SETTINGS = `quarto-smoke:
  defaults:
    strict: true # a dead link, or any other warning, fails the run
    project-formats: true # a document that names no format is tested in its project's
    # baseline: true # allows the findings that --update-baseline has recorded
`;

export const PLAIN_TEST = `---
title: A first test
_quarto:
  tests:
    html:
      ensureHtmlElements:
        - [p > strong] # selectors that must match
        - [p > em] # selectors that must not
---

Change **these words** to italics, and the test fails.
`;
