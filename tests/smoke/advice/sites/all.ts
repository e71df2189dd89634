// One list for each test file. A worker starts anew when the profiles change and after a warning,
// so sites that are alike in that stand together.
import { BREAKAGE } from "./breakage.ts";
import { IN_BROWSER } from "./browser.ts";
import { CODE_SITES } from "./code.ts";
import { BETRAYED_DRAFTS, UNSEEN_DRAFTS } from "./drafts.ts";
import { GUARD_SITES } from "./guard.ts";
import { HIDDEN_CONTENT, OTHER_BUILDS } from "./hidden.ts";
import { LISTINGS } from "./listings.ts";
import { TEXT_FOR_LLMS } from "./llms.ts";
import { OLD_OUTPUT } from "./old_output.ts";
import { PAGE_SITES } from "./pages.ts";
import { SCHEDULED_SITES } from "./schedule.ts";

export const HIDING = [
  ...[UNSEEN_DRAFTS, HIDDEN_CONTENT, TEXT_FOR_LLMS, OTHER_BUILDS, ...CODE_SITES],
  ...[BETRAYED_DRAFTS, ...GUARD_SITES],
];

export const PUBLISHING = [
  BREAKAGE,
  LISTINGS,
  ...PAGE_SITES,
  OLD_OUTPUT,
  ...SCHEDULED_SITES,
  IN_BROWSER,
];
