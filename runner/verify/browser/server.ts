import { once } from "node:events";
import { createReadStream, realpathSync, statSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { pipeline } from "node:stream";
import { isInside, kindOf } from "../../base/paths.ts";
import { decodeUrl } from "../../project/site_paths.ts";
import { CONTENT_TYPES } from "./content_types.ts";

/** Browsers trust such a name as they do https, and with no port it is the same in every run. */
export const ORIGIN = "http://quarto-smoke.localhost";

/** An empty page, which clears what a tab itself keeps from one page to the next. */
export const BLANK = `${ORIGIN}/.blank`;
const FORGET = '<link rel="icon" href="data:,"><script>sessionStorage.clear(); name = ""</script>';

/** A folder of output, as it is published. */
export interface Served {
  root: string;
  /** The user's folder that `root` is a copy of. A sandbox may link to its files. */
  original?: string;
  /** Its path on the host, between slashes. */
  mount: string;
}

export interface Server extends Disposable {
  /** The browser's proxy. Every request of a page comes here, and none is passed on. */
  address: string;
  /** Serves this from now on. The set gathers the hosts and URLs that are refused meanwhile. */
  serve(served: Served): Set<string>;
}

export function isLocal(url: string): boolean {
  return url.startsWith(`${ORIGIN}/`);
}

export function urlOf({ mount }: Served, path: string): string {
  return ORIGIN + (mount + path).split("/").map(encodeURIComponent).join("/");
}

/** A local URL as a path in the output, with or without the site's own path before it. */
export function pathOf({ mount }: Served, url: string): string {
  const path = decodeUrl(new URL(url).pathname);
  return `${path}/`.startsWith(mount) ? path.slice(mount.length) : path.slice(1);
}

/** The file that a static host would send. */
export function fileAt(served: Served, url: string): string | undefined {
  return [pathOf(served, url), decodeUrl(new URL(url).pathname)]
    .flatMap((path) => [path, `${path}/index.html`, `${path}.html`])
    .flatMap((path) => [path, path.normalize("NFC"), path.normalize("NFD")])
    .map((path) => join(served.root, path))
    .find((file) => isInside(served.root, file) && kindOf(file) === "file");
}

function isOutput({ root, original = root }: Served, file: string): boolean {
  const isHidden = /[\\/]\.(?!well-known)/.test(file.slice(root.length));
  return !isHidden && [root, original].filter((folder) => kindOf(folder))
    .some((folder) => isInside(realpathSync(folder), realpathSync(file)));
}

/** The browser's own viewer takes seconds to start, and is no part of the page. */
function isFramedPdf(file: string, { headers }: IncomingMessage): boolean {
  return /\.pdf$/i.test(file) && /^(?:i?frame|embed|object)$/.test(`${headers["sec-fetch-dest"]}`);
}

function send(file: string, response: ServerResponse): void {
  const type = CONTENT_TYPES[extname(file).slice(1).toLowerCase()] ?? "application/octet-stream";
  response.writeHead(200, { "content-type": type, "content-length": statSync(file).size });
  pipeline(createReadStream(file), response, () => {});
}

/** Serves one output at a time, on loopback. */
export async function startServer(): Promise<Server> {
  let served: Served | undefined;
  let refused = new Set<string>();
  const refuse = ({ url = "", socket }: IncomingMessage): void => {
    refused.add(url);
    socket.destroy();
  };
  const server = createServer((request, response) => {
    const { url = "" } = request;
    response.setHeader("cache-control", "no-store");
    if (url === BLANK) return response.setHeader("content-type", "text/html").end(FORGET);
    if (!served || !isLocal(url)) return refuse(request);
    const file = fileAt(served, url);
    if (!file) response.writeHead(404, { "content-type": "text/plain" }).end("Not found");
    else if (!isOutput(served, file)) refuse(request);
    else if (isFramedPdf(file, request)) response.setHeader("content-type", "text/html").end();
    else send(file, response);
  });
  // Both https and WebSockets begin by asking a proxy for a tunnel.
  server.on("connect", refuse);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    address: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    serve(next) {
      served = next;
      refused = new Set();
      return refused;
    },
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}
