// The scripts here run in the page. They are text, because this program has no types for the DOM.
import type { Page } from "playwright-core";
import { UserError } from "../../base/errors.ts";

/** A timer longer than this is not waited for. */
const LONGEST_TIMER_MS = 2000;
/** A page that never stops changing counts as settled this long after its last new request. */
const MAX_BUSY_MS = 3000;
export const PAGE_TIMEOUT_MS = 60_000;

/** Runs before a page's own scripts, and keeps track of what they have still to do. */
export const WATCH_ACTIVITY = `(() => {
  const { setTimeout: set, clearTimeout: clear, requestAnimationFrame: frame } = window;
  const timers = new Set();
  let hasChanged = false;
  window.setTimeout = (action, delay, ...rest) => {
    const id = set(action, delay, ...rest);
    if (delay > ${LONGEST_TIMER_MS}) return id;
    timers.add(id);
    set(() => timers.delete(id), delay);
    return id;
  };
  window.clearTimeout = window.clearInterval = (id) => void (timers.delete(id), clear(id));
  new MutationObserver(() => hasChanged = true)
    .observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
  window[Symbol.for("activity")] = async () => {
    if (document.readyState !== "complete") {
      await new Promise((done) => (addEventListener("load", done), set(done, 1000)));
    }
    hasChanged = false;
    const hadTimers = timers.size > 0;
    await document.fonts.ready;
    for (const _ of [1, 2]) await new Promise((done) => (frame(done), set(done, 500)));
    if (document.readyState !== "complete") return "loading";
    return hadTimers || timers.size > 0 || hasChanged ? "busy" : "quiet";
  };
})()`;

type State = "loading" | "busy" | "quiet";

/** The requests of a page and its frames. */
export interface Traffic {
  /** Those that are under way. One is new unless its path was asked for before, as in polling. */
  pending(): { isNew: boolean }[];
  /** How many have been made. */
  count(): number;
}

/** If the page navigates away, the evaluation fails, and the next page is loading. */
function stateOf(page: Page): Promise<State> {
  return page.evaluate<State>(`window[Symbol.for("activity")]?.() ?? "quiet"`).catch((error) =>
    /context was destroyed|navigat/.test(error.message) ? "loading" : Promise.reject(error)
  );
}

async function untilQuiet(page: Page, traffic: Traffic, signal: AbortSignal): Promise<void> {
  let loadedAt: number | undefined;
  let lastNewRequest = 0;
  while (!signal.aborted) {
    const before = traffic.count();
    const state = await stateOf(page);
    const pending = traffic.pending();
    const now = performance.now();
    if (state === "quiet" && pending.length === 0 && traffic.count() === before) return;
    if (state === "loading" || loadedAt === undefined) loadedAt = lastNewRequest = now;
    if (pending.some(({ isNew }) => isNew)) lastNewRequest = now;
    if (now - lastNewRequest > MAX_BUSY_MS || now - loadedAt > PAGE_TIMEOUT_MS / 3) return;
  }
}

function neverSettled(): UserError {
  return new UserError(`The page was still loading or busy after ${PAGE_TIMEOUT_MS / 1000} s`, {
    fix: "Look for an endless loop in its scripts.",
  });
}

/** Waits until no request is under way, no short timer is left and the page has stopped changing. */
export async function settle(page: Page, traffic: Traffic): Promise<void> {
  const limit = new AbortController();
  const timeUp = Promise.withResolvers<never>();
  const timer = setTimeout(() => timeUp.reject(neverSettled()), PAGE_TIMEOUT_MS);
  try {
    await Promise.race([untilQuiet(page, traffic, limit.signal), timeUp.promise]);
  } finally {
    clearTimeout(timer);
    limit.abort();
  }
}
