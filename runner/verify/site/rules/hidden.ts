import { hiddenFileFaults } from "../hidden/files.ts";
import { otherProfileFaults } from "../hidden/other_profiles.ts";
import { rawSourceFaults } from "../hidden/raw_sources.ts";
import { hiddenTextFaults } from "../hidden/text.ts";
import { withdrawnFaults } from "../hidden/withdrawn.ts";
import { error, type Section, warning } from "../rule.ts";
import { conditionFaults } from "../slips/conditions.ts";
import { draftItemFaults } from "../slips/draft_items.ts";
import { draftSettingFaults } from "../slips/draft_settings.ts";
import { entryFaults } from "../slips/entries.ts";
import { profileFaults } from "../slips/profiles.ts";

export const hidden: Section = {
  "hidden-text": error("Text or code that only hidden content has", { find: hiddenTextFaults }),
  "hidden-figure": error("A figure that a hidden cell made", { find: hiddenFileFaults }),
  "hidden-resource": error("A file that only hidden content uses", {
    find: hiddenFileFaults,
    warnsIf: "only `project.resources` copies it",
  }),
  "hidden-page": error("A page that only another profile renders", { find: otherProfileFaults }),
  "withdrawn-in-index": error("A page that has no source any more, in an index or a feed", {
    find: withdrawnFaults,
    warnsIf: "a `pre-render` script may write the source",
  }),
  "source-published": warning("A source that is left out of the render and copied as it is", {
    find: rawSourceFaults,
  }),
};

export const slips: Section = {
  "condition-ignored": warning("A condition that Quarto does not read as it was meant", {
    find: conditionFaults,
  }),
  "profile-unknown": warning("A profile that nothing else names", { find: profileFaults }),
  "draft-setting-ignored": error("`draft-mode` at the wrong depth, or `drafts: true` in a page", {
    find: draftSettingFaults,
    warnsIf: "the slip publishes nothing",
  }),
  "draft-item-listed": error("An item of a listing that has `draft: true` and is shown", {
    find: draftItemFaults,
  }),
  "chapter-absent": error("A book's chapter that names no file", { find: entryFaults }),
  "navigation-absent": warning("An entry of a navbar, sidebar or footer that names no file", {
    find: entryFaults,
  }),
};
