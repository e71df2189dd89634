import { currentMachine } from "../../base/host.ts";
import { findBrowser } from "../../render/toolbox/browser.ts";
import { tableCheck } from "../table_check.ts";
import type { Path, Pattern, Verify } from "../types.ts";

/** How a page is to be shown. */
export interface BrowserView {
  /** 1280 by 720 unless given. */
  viewport?: { width: number; height: number };
  dark?: boolean;
  /** CSS selectors to click first, in order. */
  click?: string | string[];
  /** Keys to press after that, such as `ArrowRight`. */
  press?: string | string[];
}

/**
 * In a real browser, the page has no uncaught exception and no failed local request.
 *
 * @example
 * ```ts
 * ensureInBrowser("talk.html", { press: "ArrowRight", elements: [["#aims.present"]] });
 * ```
 */
export function ensureInBrowser(
  file: Path,
  options: BrowserView & {
    /** Selectors that must match once scripts have run, and selectors that must not. */
    elements?: [string[], string[]?];
    accessibility?: boolean | { ignore: string | string[] };
    /** Exceptions and failed requests to let pass, by their message. */
    ignore?: Pattern | Pattern[];
  } = {},
): Verify {
  return tableCheck("ensureInBrowser", options, { file });
}

/** Whether this machine has Chrome, Chromium or Edge. For a test's `prereq`. */
export function hasBrowser(): boolean {
  return findBrowser(currentMachine()) !== undefined;
}

/** A part of a picture, in pixels. With `page`, only of that page or slide. */
export interface PictureBox {
  x: number;
  y: number;
  width: number;
  height: number;
  page?: number;
}

/**
 * A page, each slide of a deck or each page of a PDF looks like its PNG snapshot, which
 * `--update-snapshots` writes.
 *
 * @example
 * ```ts
 * ensureScreenshotMatches("report.html", { name: "dark", dark: true, mask: ".date" });
 * ```
 */
export function ensureScreenshotMatches(
  file: Path,
  options: BrowserView & {
    /** Tells apart the snapshots of several checks of one file. */
    name?: string;
    element?: string;
    slides?: number | number[];
    pages?: number | number[];
    mask?: string | PictureBox | (string | PictureBox)[];
    /** How many pixels may differ, or what share, such as `"0.5%"`. */
    tolerance?: number | string;
    /** How far apart two colours may be and count as the same, from 0 to 1. */
    threshold?: number;
  } = {},
): Verify {
  return tableCheck("ensureScreenshotMatches", options, { file });
}
