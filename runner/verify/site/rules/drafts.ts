import { draftFaults } from "../drafts/check_drafts.ts";
import { error, foundBy, type Section, warning } from "../rule.ts";

export const drafts: Section = {
  ...foundBy(draftFaults, {
    "draft-page": error("A draft's page that is not blank", {
      warnsIf: "Quarto before 1.5 made it",
    }),
    "draft-format": error("A draft's output in another format"),
    "draft-figure": error("A figure that a draft's code made"),
    "draft-resource": error("A file that only drafts use", {
      warnsIf: "`project.resources` copies it, or a script may load it",
    }),
    "draft-source": error("A copy of a draft's source", {
      warnsIf: "the output lies among the sources",
    }),
    "draft-redirect": error("A redirect to a draft", {
      warnsIf: "nothing leads to the page that has it",
    }),
    "draft-linked": error("A link to a draft from a published page", {
      warnsIf: "nothing leads to the page that has it",
    }),
    "draft-in-listing": error("A draft in a listing or in `listings.json`", {
      warnsIf: "nothing leads to the page that has it",
    }),
    "draft-category": error("A category in a listing that only a draft has"),
    "draft-in-feed": error("A draft in a feed", { warnsIf: "it is the draft's own feed" }),
    "draft-in-search": error("A draft in `search.json`"),
    "draft-in-sitemap": error("A draft in `sitemap.xml`"),
    "draft-in-llms": error("A draft in `llms.txt`, or its `.llms.md`"),
    "draft-text": error("Text that only a draft has, in any other file", {
      warnsIf: "the text may come from elsewhere",
    }),
  }),
  "draft-list-unmatched": warning("An entry of `website.drafts` that names no page"),
};
