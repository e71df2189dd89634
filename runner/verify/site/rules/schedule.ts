import { SCHEDULE_RULES } from "../../../project/schedule/rules.ts";
import { closingLinks } from "../../schedule/closing_links.ts";
import { keptFileFaults } from "../../schedule/kept_files.ts";
import { sidebarFaults } from "../../schedule/sidebars.ts";
import { error, type Section, warning } from "../rule.ts";

export const schedule: Section = {
  ...SCHEDULE_RULES,
  // These two restate what other rules find, so `checkSchedule` applies them afterwards.
  "schedule-early": error("A page that is published while the schedule hides it"),
  "schedule-overdue": error("A page that is hidden or missing while the schedule publishes it"),
  "schedule-closing-link": warning("A link that will fail the build when its page closes", {
    find: closingLinks,
  }),
  "schedule-sidebar": error("A sidebar that differs from what `autonav` asks for", {
    find: sidebarFaults,
  }),
  "schedule-kept-files": error("A kept generated file that differs from the schedule", {
    find: keptFileFaults,
    warnsIf: "it is not a draft list that the next render will obey",
  }),
};
