import type { CDPSession, Frame, Page, Request } from "playwright-core";
import { orNothing } from "../../base/errors.ts";
import { isLocal } from "./server.ts";
import type { Traffic } from "./settle.ts";

/** A place in a script or a page. Lines and columns start at 1. */
export interface Spot {
  url: string;
  line: number;
  column: number;
}

export interface Thrown {
  /** Such as "ReferenceError: x is not defined". */
  text: string;
  spot?: Spot;
}

export interface Asked {
  url: string;
  /** Such as "script", "image" or "fetch". */
  kind: string;
}

/** What happened in a page, its frames and its workers. */
export interface PageEvents extends Traffic {
  thrown(): Thrown[];
  /** Local requests that were answered with "not found". */
  missing: Asked[];
  /** Requests that got no answer, which includes every request to another host. */
  unanswered: Asked[];
  /** Where a URL was first asked for, if the browser says. */
  askedAt(url: string): Spot | undefined;
  /** Clears all events, before the next page. */
  forget(): void;
}

function spotOf(url: string | undefined, line = 0, column = 0): Spot | undefined {
  return url ? { url, line: line + 1, column: column + 1 } : undefined;
}

/** Source positions that Playwright does not give, so we get them from the DevTools protocol. */
interface Places {
  requestedAt: Map<string, Spot | undefined>;
  /** Of errors with no stack, as a syntax error has none. */
  stackless: Thrown[];
}

async function watchPlaces(session: CDPSession): Promise<Places> {
  const { requestedAt, stackless }: Places = { requestedAt: new Map(), stackless: [] };
  session.on("Network.requestWillBeSent", ({ request: { url }, initiator }) => {
    const from = initiator.stack?.callFrames.find((frame) => frame.url) ?? initiator;
    if (requestedAt.has(url) || from.lineNumber === undefined) return;
    requestedAt.set(url, spotOf(from.url, from.lineNumber, from.columnNumber));
  });
  session.on("Runtime.exceptionThrown", ({ exceptionDetails }) => {
    const { exception, stackTrace, url, lineNumber, columnNumber } = exceptionDetails;
    const text = exception?.description ?? String(exception?.value);
    if (!stackTrace?.callFrames.length) {
      stackless.push({ text, spot: spotOf(url, lineNumber, columnNumber) });
    }
  });
  await Promise.all([session.send("Network.enable"), session.send("Runtime.enable")]);
  return { requestedAt, stackless };
}

function withPlaces(thrown: Thrown[], stackless: Thrown[]): Thrown[] {
  const byText = Map.groupBy(stackless, ({ text }) => text.split("\n")[0]);
  return thrown.map(({ text, spot }) => ({ text, spot: spot ?? byText.get(text)?.shift()?.spot }));
}

/** A request from a service worker or a new window has no frame. */
function frameOf(request: Request): Frame | undefined {
  return orNothing(() => request.frame());
}

export async function watchPage(page: Page, session: CDPSession): Promise<PageEvents> {
  const context = page.context();
  const { requestedAt, stackless } = await watchPlaces(session);
  const thrown: Thrown[] = [];
  const pending = new Map<Request, { isNew: boolean }>();
  const paths = new Set<string>();
  let count = 0;
  const events: PageEvents = {
    missing: [],
    unanswered: [],
    thrown: () => withPlaces(thrown, stackless),
    askedAt: (url) => requestedAt.get(url),
    pending: () => [...pending.values()],
    count: () => count,
    forget() {
      for (const list of [thrown, stackless, events.missing, events.unanswered]) list.length = 0;
      for (const known of [requestedAt, pending, paths]) known.clear();
    },
  };
  const asked = (request: Request): Asked => ({ url: request.url(), kind: request.resourceType() });
  context.on("weberror", (event) => {
    const { name, message } = event.error();
    const { url, line, column } = event.location();
    const text = [name, message].filter(Boolean).join(": ");
    thrown.push({ text, spot: spotOf(url, line, column) });
  });
  context.on("request", (request) => {
    count++;
    const path = request.url().replace(/\?.*/, "");
    pending.set(request, { isNew: !paths.has(path) });
    paths.add(path);
  });
  context.on("response", (response) => {
    const request = response.request();
    if (response.status() === 404 && isLocal(request.url())) events.missing.push(asked(request));
    // A body that nothing reads, or reads as it plays, never finishes.
    if (!/^(?:document|script|stylesheet|image|font)$/.test(request.resourceType())) {
      pending.delete(request);
    }
  });
  context.on("requestfinished", (request) => pending.delete(request));
  context.on("requestfailed", (request) => {
    pending.delete(request);
    if (request.failure()?.errorText !== "net::ERR_ABORTED") events.unanswered.push(asked(request));
  });
  page.on("framedetached", (frame) => {
    for (const request of pending.keys()) if (frameOf(request) === frame) pending.delete(request);
  });
  return events;
}
