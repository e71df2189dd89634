import type { Check } from "./check.ts";
import { ensureCssRegexMatches } from "./checks/css.ts";
import { ensureDrafts } from "./checks/ensure_drafts.ts";
import { ensureListing } from "./checks/ensure_listing.ts";
import { ensureSchedule } from "./checks/ensure_schedule.ts";
import { ensureEpubFileRegexMatches } from "./checks/epub.ts";
import { fileExists, fileNotExists, PATH_CHECKS } from "./checks/file_exists.ts";
import { ensureFileRegexMatches } from "./checks/file_text.ts";
import {
  ensureHtmlElementContents,
  ensureHtmlElementCount,
  ensureHtmlElements,
} from "./checks/html_elements.ts";
import { ensureInBrowser } from "./checks/in_browser.ts";
import { ensureIpynbCellMatches } from "./checks/ipynb.ts";
import { ensureLatexFileRegexMatches, ensureTypstFileRegexMatches } from "./checks/kept_source.ts";
import { LLMS_CHECKS } from "./checks/llms.ts";
import { noErrors, noErrorsOrWarnings, shouldError } from "./checks/log_levels.ts";
import { ensurePdfMetadata, ensurePdfRegexMatches } from "./checks/pdf_content.ts";
import { ensurePdfTextPositions } from "./checks/pdf_positions.ts";
import {
  ensurePptxLayout,
  ensurePptxMaxSlides,
  ensurePptxRegexMatches,
  ensurePptxXpath,
} from "./checks/pptx.ts";
import { printsMessage } from "./checks/prints_message.ts";
import { ensureScreenshotMatches } from "./checks/screenshot.ts";
import { ensureSnapshotMatches } from "./checks/snapshot.ts";
import {
  ensureDocxRegexMatches,
  ensureDocxXpath,
  ensureJatsXpath,
  ensureOdtXpath,
} from "./checks/xml.ts";

/** Every check. The validator, the JSON Schema and the reference page all come from this table. */
export const CHECKS: readonly Check[] = [
  noErrorsOrWarnings,
  noErrors,
  shouldError,
  printsMessage,
  ensureFileRegexMatches,
  ensureSnapshotMatches,
  fileExists,
  fileNotExists,
  ...PATH_CHECKS,
  ensureHtmlElements,
  ensureHtmlElementContents,
  ensureHtmlElementCount,
  ensureCssRegexMatches,
  ensureInBrowser,
  ensureScreenshotMatches,
  ensureLatexFileRegexMatches,
  ensureTypstFileRegexMatches,
  ensurePdfRegexMatches,
  ensurePdfTextPositions,
  ensurePdfMetadata,
  ensureDocxRegexMatches,
  ensureDocxXpath,
  ensureOdtXpath,
  ensurePptxRegexMatches,
  ensurePptxXpath,
  ensurePptxLayout,
  ensurePptxMaxSlides,
  ensureEpubFileRegexMatches,
  ensureJatsXpath,
  ensureIpynbCellMatches,
  ...LLMS_CHECKS,
  ensureDrafts,
  ensureListing,
  ensureSchedule,
];

const BY_NAME = new Map(CHECKS.map((check) => [check.name, check]));

export function checkNamed(name: string): Check | undefined {
  return BY_NAME.get(name);
}
