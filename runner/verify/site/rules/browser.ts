import { browserFaults } from "../in_browser.ts";
import { error, type Section } from "../rule.ts";

export const browser: Section = {
  "browser-error": error("Under `--browser`, an uncaught exception or a failed local request", {
    warnsIf: "a blocked script may be the cause",
    find: browserFaults,
  }),
};
