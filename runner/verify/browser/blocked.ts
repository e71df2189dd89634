// Separates the errors that a blocked request caused from the page's own errors.
import type { Asked } from "./events.ts";
import { isLocal, pathOf, type Served } from "./server.ts";
import type { Visit } from "./visit.ts";

/** Libraries whose globals are known, by what their URLs hold. Quarto itself asks for the first few. */
const LIBRARIES: [RegExp, string[]][] = [
  [/polyfill/, []],
  [/mathjax/, ["MathJax"]],
  [/katex/, ["katex", "renderMathInElement"]],
  [/jquery(?:[.\d-]|min|slim)*\.js/, ["$", "jQuery"]],
  [/require(?:\.min)?\.js/, ["define", "require", "requirejs"]],
  [/algoliasearch|search-insights/, ["algoliasearch", "aa"]],
  [/giscus|utteranc\.es|hypothes\.is/, []],
  [/googletagmanager|google-analytics/, ["ga", "gtag", "dataLayer"]],
  [/html-manager/, []],
  [/plotly/, ["Plotly"]],
  [/leaflet(?:\.min)?\.js/, ["L"]],
  [/lodash|underscore/, ["_"]],
  [/highlight(?:\.min)?\.js/, ["hljs"]],
];

/** How browsers and module loaders say that they could not get something. */
const LOAD_FAILURE =
  /Failed to fetch|Network ?Error|(?:failed|unable) to load|Script error for|Load timeout|^(?:\w*Event|error)$/i;

function libraryAt(url: string): string[] | undefined {
  return LIBRARIES.find(([pattern]) => pattern.test(url.toLowerCase()))?.[1];
}

function letters(text: string): string {
  return text.toLowerCase().replace(/[^a-z\d]/g, "");
}

/** Whether the script at `url` is known to define `name`, or is named after it. */
function defines(url: string, name: string): boolean {
  const known = libraryAt(url);
  if (known) return known.includes(name);
  const words = new URL(url).pathname.split(/[/@]/)
    .flatMap((part) => [part.replace(/(?:\.min)?\.m?js$/, ""), ...part.split(/[._-]/)]).map(
      letters,
    );
  return letters(name) !== "js" &&
    [letters(name), `${letters(name)}s`].some((each) => each.length > 1 && words.includes(each));
}

/** The names that may be undefined, judging by an error and the expression that threw it. */
function missingNames(text: string, expression: string): string[] {
  const [, name] = /^ReferenceError: (\S+) is not defined/.exec(text) ?? [];
  if (name) return [name];
  const [, callee] = /^TypeError: (.+) is not a (?:function|constructor)/.exec(text) ?? [];
  const isUnset = /^TypeError: Cannot (?:read|set) propert\w+ of undefined/.test(text);
  return (callee ?? (isUnset ? expression : "")).match(/[\w$]+/g) ?? [];
}

/** Whether an error would not have come about if other hosts could be reached. */
export function followsFromBlocked(text: string, expression: string, blocked: Asked[]): boolean {
  const loaded = blocked.filter(({ kind }) => !/^(?:stylesheet|font)$/.test(kind));
  const scripts = blocked.filter(({ kind }) => kind === "script");
  const names = missingNames(text, expression);
  if (scripts.some(({ url }) => names.some((name) => defines(url, name)))) return true;
  if (!LOAD_FAILURE.test(text)) return false;
  const named = text.match(/https?:\/\/[^\s'"]+/)?.[0];
  if (named && isLocal(named)) return false;
  if (named) return true;
  // Every default page loads these two with a script tag, which throws nothing when it fails.
  return loaded.some(({ url, kind }) =>
    /^TypeError: Failed to fetch$/.test(text) ? kind === "fetch" : !/polyfill|mathjax/i.test(url)
  );
}

/** For a name that is not defined: a blocked script that we do not know, and that may define it. */
export async function mayDefine(
  text: string,
  { page, events }: Visit,
): Promise<string | undefined> {
  if (!/^ReferenceError: \S+ is not defined/.test(text)) return undefined;
  const awaited = await page.evaluate<string[]>(
    "[...document.scripts].filter((each) => !each.async && !each.defer).map((each) => each.src)",
  );
  return events.unanswered.find(({ url }) => awaited.includes(url) && !libraryAt(url))?.url;
}

/** Describes the blocked requests: to other hosts, and for local files outside the output. */
export function blockedRequestNotes(refused: Iterable<string>, served: Served): string[] {
  const { local = [], other = [] } = Object.groupBy(
    refused,
    (url) => isLocal(url) ? "local" : "other",
  );
  const hosts = new Set(other.map((url) => url.replace(/^\w+:\/\/|(?::443|:80)?(?:\/.*)?$/g, "")));
  return [
    ...hosts.size > 0 ? [`Requests to other hosts: ${[...hosts].sort().join(", ")}`] : [],
    ...local.map((url) => `${pathOf(served, url)}: it is hidden, or a link out of the output`),
  ];
}
