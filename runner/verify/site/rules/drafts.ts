import { draftFaults } from "../drafts/check_drafts.ts";
import { error, type Section, warning } from "../rule.ts";

export const drafts: Section = {
  "draft-page": error("A draft's page that is not blank", {
    find: draftFaults,
    warnsIf: "Quarto before 1.5 made it",
  }),
  "draft-format": error("A draft's output in another format", { find: draftFaults }),
  "draft-figure": error("A figure that a draft's code made", { find: draftFaults }),
  "draft-resource": error("A file that only drafts use", {
    find: draftFaults,
    warnsIf: "`project.resources` copies it, or a script may load it",
  }),
  "draft-source": error("A copy of a draft's source", {
    find: draftFaults,
    warnsIf: "the output lies among the sources",
  }),
  "draft-redirect": error("A redirect to a draft", {
    find: draftFaults,
    warnsIf: "nothing leads to the page that has it",
  }),
  "draft-linked": error("A link to a draft from a published page", {
    find: draftFaults,
    warnsIf: "nothing leads to the page that has it",
  }),
  "draft-in-listing": error("A draft in a listing or in `listings.json`", {
    find: draftFaults,
    warnsIf: "nothing leads to the page that has it",
  }),
  "draft-category": error("A category in a listing that only a draft has", { find: draftFaults }),
  "draft-in-feed": error("A draft in a feed", {
    find: draftFaults,
    warnsIf: "it is the draft's own feed",
  }),
  "draft-in-search": error("A draft in `search.json`", { find: draftFaults }),
  "draft-in-sitemap": error("A draft in `sitemap.xml`", { find: draftFaults }),
  "draft-in-llms": error("A draft in `llms.txt`, or its `.llms.md`", { find: draftFaults }),
  "draft-text": error("Text that only a draft has, in any other file", {
    find: draftFaults,
    warnsIf: "the text may come from elsewhere",
  }),
  "draft-list-unmatched": warning("An entry of `website.drafts` that names no page"),
};
