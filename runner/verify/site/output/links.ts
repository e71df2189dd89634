// The one reader of links in rendered output: HTML, SVG, CSS, scripts, JSON and markdown.
import { Buffer } from "node:buffer";
import { Parser } from "htmlparser2";
import { elementsOf, type Range, textWithout } from "../../../document/element.ts";
import { parseMarkdown } from "../../../document/markdown.ts";
import { isExternal } from "../../../project/site_paths.ts";
import type { Reference, TagAttributes } from "./page.ts";
import { scriptStrings } from "./script_strings.ts";

/** A URL as a file of the output spells it, with HTML's, CSS's or JavaScript's escapes undone. */
export interface WrittenLink {
  url: string;
  /** A `mention` is text that may be a URL, such as a string in a script. */
  kind: Reference["kind"] | "mention";
  /** The tag and attribute that have it, as in "img src". */
  place?: string;
  /** For a link that a reader follows: what to cut out to leave only its text. */
  markup?: Range[];
}

const LONGEST_URL = 2000;
const SOURCE_IN_SET = /[\s,]*(\S*[^\s,])(?:,|\s[^,]*|$)/g;
const CSS_STRING = /"((?:\\[^]|[^"\\\n])*)"|'((?:\\[^]|[^'\\\n])*)'/.source;
const CSS_TOKEN = new RegExp(
  String
    .raw`/\*[^]*?\*/|(url\(\s*|@import\s*)?(?:${CSS_STRING})|url\(\s*((?:\\[^]|[^\s"'()\\])[^"'()\\]*(?:\\[^][^"'()\\]*)*)\)`,
  "gi",
);
const LINK_DEFINITION = /^ *\[[^\]\n]+\]: +(?:<([^>\n]*)>|(\S+))/gm;
/** Attributes that are shown to the reader or that name an element, and so load nothing. */
const LABEL = /^(alt|title|download|placeholder|class|id|name|for|aria-.*)$/;

function linksInCss(css: string): WrittenLink[] {
  return [...css.matchAll(CSS_TOKEN)].flatMap(([, opener, double, single, bare]) => {
    const url = (double ?? single ?? bare?.trimEnd())?.replace(
      /\\(?:([\da-f]{1,5})\s?|([^]))/gi,
      (_, hex, letter) => letter ?? String.fromCodePoint(parseInt(hex, 16)),
    );
    const kind = opener?.[0] === "@" ? "style sheet" : opener || bare ? "image" : "mention";
    return url && url[0] !== "#" ? { url, kind } : [];
  });
}

/** The pictures in a `style` attribute, or in a part of one. */
export function picturesInStyle(style: string): string[] {
  if (!/url\(/i.test(style)) return [];
  return linksInCss(style).filter(({ kind }) => kind === "image").map(({ url }) => url);
}

function kindOfHref(tag: string, { rel = "" }: TagAttributes): WrittenLink["kind"] {
  if (tag === "a" || tag === "area") return "link";
  if (tag === "image") return "image";
  if (tag !== "link") return "mention";
  if (rel.includes("stylesheet")) return "style sheet";
  // The rest repeat a link of the page, or name its feed, which has a rule of its own.
  return rel.includes("icon") ? "image" : /preload|manifest/.test(rel) ? "file" : "mention";
}

function kindOfSource(tag: string): WrittenLink["kind"] {
  return tag === "img" ? "image" : tag === "script" ? "script" : "file";
}

/** The URLs in one attribute of a tag. Absent if it is not an attribute that takes URLs. */
export function linksInAttribute(
  tag: string,
  key: string,
  attributes: TagAttributes,
): WrittenLink[] | undefined {
  const value = attributes[key];
  const links = (kind: WrittenLink["kind"], urls = [value]): WrittenLink[] =>
    urls.map((url) => ({ url, kind, place: `${tag} ${key}` }));
  switch (key) {
    case "href":
      return links(kindOfHref(tag, attributes));
    case "src":
      return links(kindOfSource(tag));
    case "data-src":
      return links(
        /^(img|iframe|video|audio|source|embed)$/.test(tag) ? kindOfSource(tag) : "mention",
      );
    case "data":
      return links(tag === "object" ? "file" : "mention");
    case "poster":
    case "data-background-image":
      return links("image");
    case "data-background-iframe":
      return links("file");
    case "data-background-video":
      return links("file", value.split(",").map((url) => url.trim()));
    case "srcset":
      return links("image", [...value.matchAll(SOURCE_IN_SET)].map(([, url]) => url));
    case "style":
      return links("image", picturesInStyle(value));
    case "content":
      if (attributes["http-equiv"]?.toLowerCase() !== "refresh") return undefined;
      return links("mention", /url='?([^']*)/i.exec(value)?.slice(1) ?? []);
  }
}

/** What a text of unknown purpose may name: itself, and the URLs of any markup in it. */
function mentionsIn(text: string): WrittenLink[] {
  const inner = [
    ...text.includes("<") && text.includes("=") ? linksInHtml(text) : [],
    ...text.includes("url(") ? linksInCss(text) : [],
    ...text.includes("](") ? linksInMarkdown(text) : [],
  ];
  const urls = [text, ...inner.map(({ url }) => url)];
  return urls.filter((url) => url && url.length <= LONGEST_URL)
    .map((url) => ({ url, kind: "mention" }));
}

function linksInScript(script: string): WrittenLink[] {
  return scriptStrings(script).flatMap(mentionsIn);
}

/** Quarto keeps the code of OJS cells in JSON, and newer versions encode that in base 64. */
function linksInOjs(contents: string): WrittenLink[] {
  const json = contents.includes("{") ? contents : Buffer.from(contents, "base64").toString();
  return scriptStrings(json).flatMap(linksInScript);
}

function mentionsInAttribute(key: string, value: string): WrittenLink[] {
  if (LABEL.test(key)) return [];
  const isCode = key.startsWith("on") || /^\s*[[{]/.test(value);
  return isCode ? linksInScript(value) : mentionsIn(value);
}

function linksInHtml(html: string): WrittenLink[] {
  const found: WrittenLink[][] = [];
  const open: { attributes: TagAttributes; markup?: Range[] }[] = [];
  let base = "";
  let text = "";
  // The parser's positions stop short at a space in an end tag, as in `</a >`.
  const tagRange = (): Range => ({
    start: html.indexOf("<", parser.startIndex),
    end: html.indexOf(">", parser.endIndex) + 1,
  });
  const parser = new Parser({
    onopentag(tag, attributes): void {
      const isPointer = tag === "link" && /^(next|prev|alternate)$/.test(attributes.rel);
      const markup = tag === "a" || tag === "area" || isPointer ? [tagRange()] : undefined;
      open.push({ attributes, markup });
      text = "";
      if (tag === "base") return void (base ||= attributes.href?.replace(/[^/]*$/, "") ?? "");
      for (const key in attributes) {
        const links = linksInAttribute(tag, key, attributes) ??
          mentionsInAttribute(key, attributes[key]);
        found.push(key === "href" ? links.map((link) => ({ ...link, markup })) : links);
      }
    },
    ontext: (chunk) => text += chunk,
    onclosetag(tag, isImplied): void {
      const { attributes, markup } = open.pop() ?? {};
      if (!isImplied) markup?.push(tagRange());
      if (tag === "style") found.push(linksInCss(text));
      if (tag !== "script") return;
      const type = attributes?.type ?? "";
      if (type === "ojs-module-contents") found.push(linksInOjs(text));
      else found.push(/html|template/.test(type) ? mentionsIn(text) : linksInScript(text));
    },
  });
  parser.end(html);
  const isRelative = (url: string): boolean => !isExternal(url) && !url.startsWith("/");
  return found.flat()
    .map((link) => base && isRelative(link.url) ? { ...link, url: base + link.url } : link);
}

function linksInMarkdown(text: string): WrittenLink[] {
  const markdown = parseMarkdown(text.replaceAll("\r", " "));
  const inline = elementsOf(markdown, "link", "image").map((element): WrittenLink => {
    const { start, content, end, target = "" } = element;
    const url = target.replace(/\\([^\w\s])/g, "$1");
    if (element.kind === "image") return { url, kind: "image" };
    return {
      url,
      kind: "link",
      markup: [{ start, end: content.start }, { start: content.end, end }],
    };
  });
  const rest = textWithout(markdown, "code block", "code span", "cell", "comment");
  const defined = [...rest.matchAll(LINK_DEFINITION)]
    .map(([, bracketed, bare]): WrittenLink => ({ url: bracketed ?? bare, kind: "link" }));
  return [...inline, ...defined, ...linksInHtml(rest)];
}

/** Whether the URLs in a file start from the page that loads it, as well as from the file. */
export function isScriptOrJson(path: string): boolean {
  return /\.([mc]?js|ojs|json|webmanifest|ipynb)$/i.test(path);
}

/** Whether `linksIn` can read this kind of file. */
export function canReadLinks(path: string): boolean {
  return /\.(x?html?|svg|css|md)$/i.test(path) || isScriptOrJson(path);
}

/** All that a file of the output links to, loads or may load. What is commented out is left out. */
export function linksIn(path: string, text: string): WrittenLink[] {
  if (isScriptOrJson(path)) return linksInScript(text);
  if (/\.css$/i.test(path)) return linksInCss(text);
  if (/\.md$/i.test(path)) return linksInMarkdown(text);
  return linksInHtml(text);
}
