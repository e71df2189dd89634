import { basename, dirname, extname, parse } from "node:path";
import { DomUtils, parseDocument } from "htmlparser2";
import { relativePosix } from "../../base/paths.ts";
import type { Output } from "../../model/output.ts";
import { readEntry } from "../../verify/archive.ts";
import { linkedSheets } from "../../verify/checks/css.ts";
import { pageOf } from "../../verify/html.ts";
import { isBinary, readRendered } from "../../verify/output_file.ts";
import { pdfText } from "../../verify/pdf.ts";

/** One thing in an output that a check can look for. */
export interface Feature {
  check: string;
  /** The selector, regex or path to give that check. */
  item: string;
  /** How the extension's own files would spell it. */
  word: string;
  /** For a regex, the text that its check reads. */
  text?: string;
}

/** Numbers and hashes tend to change from one render or release to the next. */
const STABLE_NAME = /^[a-zA-Z_][a-zA-Z_-]*\d?$/;
const VARIES = new RegExp(
  String.raw`(?<![#\w])(?=[a-f]*\d)[\da-f]{7,}|\b20\d\d\b|\d:\d\d|\d\.\d+\.\d|^\P{L}*\d\P{L}*$|` +
    String.raw`_extensions|quarto-smoke|ensure[A-Z]|noErrors|/tmp|day\b|` +
    String.raw`\b(?:(?:Jan|Febr?)(?:uary)?|March|Mar|April|Apr|May|June?|July?|August|Aug|` +
    String.raw`(?:Sept?|Oct|Nov|Dec)(?:[eo]m?ber)?)\b`,
);
const WORD = /[^\s<>&"']{1,30}/g;
const LINE = /(?<=^[ \t]*)\S.{4,70}\S(?=[ \t]*$)/gm;

function regexFeatures(check: string, text: string, found: string[] | null): Feature[] {
  return [...new Set(found)].map((word) => {
    const item = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\s+/g, "\\s+");
    return { check, item, word, text };
  });
}

function elementFeatures(page: ReturnType<typeof parseDocument>): Feature[] {
  const feature = (item: string, word: string): Feature => ({
    check: "ensureHtmlElements",
    item,
    word,
  });
  const elements = DomUtils.findAll(({ name }) => STABLE_NAME.test(name), page.children);
  const isResource = ({ name }: { name: string }): number => Number(/^(?:script|link)$/.test(name));
  const named = elements.toSorted((a, b) => isResource(a) - isResource(b)).flatMap(
    ({ name, attribs }) => {
      const file = isResource({ name }) ? basename(attribs.src ?? attribs.href ?? "") : "";
      const stable = (words: string[]): string[] => words.filter((word) => STABLE_NAME.test(word));
      return [
        ...name.includes("-") ? [feature(name, name)] : [],
        ...stable(attribs.class?.split(/\s+/) ?? []).map((word) =>
          feature(`${name}.${word}`, word)
        ),
        ...stable([attribs.id ?? ""]).map((id) => feature(`${name}#${id}`, id)),
        ...stable(Object.keys(attribs)).map((key) => feature(`${name}[${key}]`, key)),
        .../^[a-zA-Z_.-]+$/.test(file)
          ? [feature(`${name}[${attribs.src ? "src" : "href"}$="${file}"]`, file)]
          : [],
      ];
    },
  );
  const nested = elements.flatMap(({ name, parent }) =>
    parent && "name" in parent && STABLE_NAME.test(parent.name)
      ? feature(`${parent.name} > ${name}`, `<${name}`)
      : []
  );
  return [...named, ...nested];
}

function styleFeatures(output: Output): Feature[] {
  const css = linkedSheets(pageOf(output), output).map(({ text }) => text ?? "").join("\n");
  const check = "ensureCssRegexMatches";
  const rules = css.match(/(?<=[{;]\s*)[a-z-]+: ?[^;{}\n]{2,40}?(?=\s*[;}])/g);
  return [
    ...regexFeatures(check, css, css.match(/\.[a-zA-Z][a-zA-Z_-]{3,}(?=\s*[,{])/g)),
    ...regexFeatures(check, css, rules).map((feature) => ({
      ...feature,
      word: feature.word.split(/: ?/)[1],
    })),
  ];
}

function pageFeatures(html: string, output: Output): Feature[] {
  const page = parseDocument(html);
  const words = DomUtils.innerText(page.children).match(WORD);
  return [
    ...elementFeatures(page),
    ...regexFeatures("ensureFileRegexMatches", html, words),
    ...styleFeatures(output),
    ...regexFeatures("ensureFileRegexMatches", html, html.match(LINE)),
  ];
}

function textFeatures(check: string, text: string): Feature[] {
  return [LINE, WORD].flatMap((pattern) => regexFeatures(check, text, text.match(pattern)));
}

async function pdfFeatures(file: string, written: string[]): Promise<Feature[]> {
  const text = await pdfText(file);
  const kept = (ending: string, check: string): Feature[] =>
    written.filter((path) => basename(path) === parse(file).name + ending)
      .flatMap((path) => textFeatures(check, readRendered(path).text));
  return [
    ...regexFeatures("ensurePdfRegexMatches", text, text.match(/\p{L}{4,}/gu)),
    ...kept(".typ", "ensureTypstFileRegexMatches"),
    ...kept(".tex", "ensureLatexFileRegexMatches"),
  ];
}

async function docxFeatures(file: string): Promise<Feature[]> {
  const { text } = await readEntry(file, "word/document.xml");
  const styles = [...text.matchAll(/<(w:\w+Style) w:val="([\w-]+)"/g)].map(([, tag, word]) => (
    { check: "ensureDocxXpath", item: `//${tag}[@w:val='${word}']`, word }
  ));
  const words = text.replace(/<[^>]*>/g, " ").match(WORD) ?? [];
  const tags = text.match(/<w:(?![^>]*(?:[iI]d|rsid\w*)=)[^>]{1,140}>/g) ?? [];
  return [...styles, ...regexFeatures("ensureDocxRegexMatches", text, [...words, ...tags])];
}

function featuresInFile(file: string, output: Output): Feature[] | Promise<Feature[]> {
  if (extname(file) === ".pdf") return pdfFeatures(file, output.written ?? []);
  if (extname(file) === ".docx") return docxFeatures(file);
  const { text } = readRendered(file);
  if (isBinary(text)) return [];
  return extname(file) === ".html"
    ? pageFeatures(text, output)
    : textFeatures("ensureFileRegexMatches", text);
}

/** Everything in a render that a check could look for, the simplest kinds first. */
export async function featuresOf(output: Output): Promise<Feature[]> {
  const { file, written = [] } = output;
  if (!file) return [];
  const others = written.map((path) => relativePosix(dirname(file), path))
    .filter((item) => !item.startsWith("."))
    .map((item): Feature => ({ check: "fileExists", item, word: basename(item) }));
  return [...await featuresInFile(file, output), ...others].filter(({ item, word, text }) =>
    !VARIES.test(text === undefined ? item : word)
  );
}
