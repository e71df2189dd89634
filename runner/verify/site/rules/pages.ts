import { orphanFaults } from "../orphans.ts";
import { futureDates, indexFaults, outputFaults } from "../published.ts";
import { error, type Section, warning } from "../rule.ts";

export const pages: Section = {
  "page-missing": error("A published page, or one of its formats, that is not in the output", {
    find: outputFaults,
    warnsIf: "only a further format is missing",
  }),
  "page-blank": error("A published page that is empty", { find: outputFaults }),
  "page-not-in-search": error("A published page that `search.json` lacks", { find: indexFaults }),
  "page-not-in-sitemap": error("A published page that `sitemap.xml` lacks", { find: indexFaults }),
  "page-not-in-llms": error("A published page that `llms.txt` lacks", {
    find: indexFaults,
    warnsIf: "it has an `output-file`",
  }),
  "page-orphaned": warning("A page whose source is gone", { find: orphanFaults }),
  "page-future-date": warning("A published page whose `date` is still to come", {
    find: futureDates,
  }),
  "index-absent": warning("An index that the settings ask for and that is not there", {
    find: indexFaults,
  }),
  "output-unreadable": error("A file of the output that cannot be read"),
  "source-unreadable": error("A page, or a file of listing items, that cannot be read"),
};
