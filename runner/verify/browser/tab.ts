// Opening a window takes three times as long as loading a small page, so visits share one.
import type { Browser, Page } from "playwright-core";
import { type PageEvents, watchPage } from "./events.ts";
import { BLANK, ORIGIN, type Server, startServer } from "./server.ts";
import { PAGE_TIMEOUT_MS, WATCH_ACTIVITY } from "./settle.ts";

export interface Tab {
  page: Page;
  server: Server;
  events: PageEvents;
  /** Leaves it for the next visit, with nothing stored. One that cannot be emptied is closed. */
  giveBack(): void;
  close(): Promise<void>;
}

const LEAVING_MS = 10_000;
const idle = new WeakMap<Browser, Promise<Tab | undefined>>();

async function openTab(browser: Browser): Promise<Tab> {
  await using opened = new AsyncDisposableStack();
  const server = opened.use(await startServer());
  const context = await browser.newContext({
    // Without this `bypass`, a browser goes straight to this machine's other ports.
    proxy: { server: server.address, bypass: "<-loopback>" },
    locale: "en-US",
    timezoneId: "UTC",
    acceptDownloads: false,
  });
  opened.defer(() => context.close().catch(() => {}));
  context.setDefaultTimeout(PAGE_TIMEOUT_MS);
  await context.addInitScript(WATCH_ACTIVITY);
  const page = await context.newPage();
  const session = await context.newCDPSession(page);
  const events = await watchPage(page, session);
  const closing = opened.move();
  const close = (): Promise<void> => closing.disposeAsync();

  async function emptied(): Promise<Tab | undefined> {
    if (context.pages().length + context.serviceWorkers().length > 1) return void await close();
    await page.goto(BLANK, { timeout: LEAVING_MS });
    await session.send("Storage.clearDataForOrigin", { origin: ORIGIN, storageTypes: "all" });
    return tab;
  }
  // It is emptied while the next test renders.
  const giveBack = (): void =>
    void idle.set(browser, emptied().catch(async () => void await close()));
  const tab: Tab = { page, server, events, close, giveBack };
  return tab;
}

/** A tab with nothing stored from an earlier page. */
export async function borrowTab(browser: Browser): Promise<Tab> {
  const tab = idle.get(browser);
  idle.delete(browser);
  return await tab ?? await openTab(browser);
}
