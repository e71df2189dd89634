import type { Section } from "../rule.ts";
import { breakage } from "./breakage.ts";
import { browser } from "./browser.ts";
import { drafts } from "./drafts.ts";
import { hidden, slips } from "./hidden.ts";
import { listings } from "./listings.ts";
import { pages } from "./pages.ts";
import { schedule } from "./schedule.ts";

/** Each is one table of the manual, under `<!-- rules: NAME -->`. They run in this order. */
export const SECTIONS = { drafts, hidden, slips, pages, listings, schedule, breakage, browser };

/**
 * Every site and schedule rule. The names are stable. One with no `find` is reported while the
 * site is read.
 */
export const RULES: Section = Object.assign({}, ...Object.values(SECTIONS));
