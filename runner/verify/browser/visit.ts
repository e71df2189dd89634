import type { Browser, Page } from "playwright-core";
import { messageOf, UserError } from "../../base/errors.ts";
import { type PageEvents, watchPage } from "./events.ts";
import { isLocal, type Served, type Server, startServer, urlOf } from "./server.ts";
import { neverSettled, PATIENCE_MS, settle, WATCH_ACTIVITY } from "./settle.ts";
import type { View } from "./view.ts";

/** A page that is open in the browser, with no memory of any other. */
export interface Visit extends AsyncDisposable {
  page: Page;
  /** Its path in the output. */
  path: string;
  served: Served;
  server: Server;
  events: PageEvents;
  settle(): Promise<void>;
}

const DESKTOP = { width: 1280, height: 720 };

/** Quarto's pages follow the reader's preference only if their author asks for that. */
const TURN_DARK = `if (document.body?.classList.contains("quarto-light")) {
  window.quartoToggleColorScheme?.();
}`;

/** Opens a page and waits until it has settled. */
export async function visit(
  browser: Browser,
  { served, path }: Pick<Visit, "served" | "path">,
  { viewport = DESKTOP, dark }: View = {},
): Promise<Visit> {
  await using opened = new AsyncDisposableStack();
  const server = opened.use(await startServer(served));
  const context = await browser.newContext({
    // Without this `bypass`, a browser goes straight to this machine's other ports.
    proxy: { server: server.address, bypass: "<-loopback>" },
    ...{ viewport, colorScheme: dark ? "dark" : "light", locale: "en-US", timezoneId: "UTC" },
    acceptDownloads: false,
  });
  opened.defer(() => context.close().catch(() => {}));
  context.setDefaultTimeout(PATIENCE_MS);
  await context.addInitScript(WATCH_ACTIVITY);
  const page = await context.newPage();
  const events = await watchPage(page);
  await page.goto(urlOf(served, path), { waitUntil: "commit" });
  await page.waitForLoadState().catch((error) => {
    throw error.name === "TimeoutError" ? neverSettled() : new UserError(firstLine(error));
  });
  await settle(page, events);
  if (dark) await page.evaluate(TURN_DARK).then(() => settle(page, events));
  const closing = opened.move();
  return {
    ...{ page, path, served, server, events },
    settle: () => settle(page, events),
    [Symbol.asyncDispose]: () => closing.disposeAsync(),
  };
}

/** What Playwright says went wrong, without the name of its function or its log. */
export function firstLine(error: unknown): string {
  return messageOf(error).split("\n")[0].replace(/^\w+\.[\w$]+: (?:\w*Error: )?/, "");
}

/** Throws if the page has gone to another host, where there is nothing to look at. */
export function refuseIfGone({ page, path }: Visit): void {
  if (isLocal(page.url())) return;
  throw new UserError(`${path} went to another host, so there is no page to check`, {
    fix: "Check a page that stays, and click no link that leaves the site.",
  });
}
