/** The HTML report: one page that loads nothing, and reads well with its script turned off. */
export { htmlReport } from "./page.ts";
