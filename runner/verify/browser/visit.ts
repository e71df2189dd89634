import { isDeepStrictEqual } from "node:util";
import type { Browser, Page } from "playwright-core";
import { messageOf, UserError } from "../../base/errors.ts";
import type { PageEvents } from "./events.ts";
import { isLocal, type Served, urlOf } from "./server.ts";
import { settle } from "./settle.ts";
import { borrowTab } from "./tab.ts";
import type { View } from "./view.ts";

/** A page that is open in the browser, with no state from any other page. */
export interface Visit extends AsyncDisposable {
  page: Page;
  /** Its path in the output. */
  path: string;
  served: Served;
  /** The hosts and URLs that it was refused. */
  refused: Set<string>;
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
  { viewport = DESKTOP, dark, click, press }: View = {},
): Promise<Visit> {
  const { page, server, events, giveBack, close } = await borrowTab(browser);
  try {
    events.forget();
    const refused = server.serve(served);
    if (!isDeepStrictEqual(page.viewportSize(), viewport)) await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme: dark ? "dark" : "light" });
    await page.goto(urlOf(served, path), { waitUntil: "commit" });
    await settle(page, events);
    if (dark) await page.evaluate(TURN_DARK).then(() => settle(page, events));
    return {
      page,
      path,
      served,
      refused,
      events,
      settle: () => settle(page, events),
      // After a click or a key the tab is not reused, or the mouse would hover over the next page.
      [Symbol.asyncDispose]: async () => click ?? press ? await close() : giveBack(),
    };
  } catch (error) {
    await close();
    throw error instanceof UserError
      ? error
      : new UserError(`Cannot load ${path}: ${firstLine(error)}`);
  }
}

/** What Playwright says went wrong, without the name of its function or its log. */
export function firstLine(error: unknown): string {
  return messageOf(error).split("\n")[0].replace(/^\w+\.[\w$]+: (?:\w*Error: )?/, "");
}

/** Throws if the page has gone to another host, where there is nothing to look at. */
export function assertStillLocal({ page, path }: Visit): void {
  if (isLocal(page.url())) return;
  throw new UserError(`${path} went to another host, so there is no page to check`, {
    fix: "Check a page that stays, and click no link that leaves the site.",
  });
}
