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
export interface Sign {
  check: string;
  /** The selector, regex or path to give that check. */
  item: string;
  /** How the extension's own files would spell it. */
  word: string;
  /** For a regex, the text that its check reads. */
  text?: string;
}

/** Numbers and hashes tend to change from one render or release to the next. */
const STEADY_NAME = /^[a-zA-Z_][a-zA-Z_-]*\d?$/;
const VARIES = new RegExp(
  String.raw`(?<![#\w])(?=[a-f]*\d)[\da-f]{7,}|\b20\d\d\b|\d:\d\d|\d\.\d+\.\d|^\P{L}*\d\P{L}*$|` +
    String.raw`_extensions|quarto-smoke|ensure[A-Z]|noErrors|/tmp|day\b|` +
    String.raw`\b(?:(?:Jan|Febr?)(?:uary)?|March|Mar|April|Apr|May|June?|July?|August|Aug|` +
    String.raw`(?:Sept?|Oct|Nov|Dec)(?:[eo]m?ber)?)\b`,
);
const WORD = /[^\s<>&"']{1,30}/g;
const LINE = /(?<=^[ \t]*)\S.{4,70}\S(?=[ \t]*$)/gm;

function regexSigns(check: string, text: string, found: string[] | null): Sign[] {
  return [...new Set(found)].map((word) => {
    const item = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\s+/g, "\\s+");
    return { check, item, word, text };
  });
}

function elementSigns(page: ReturnType<typeof parseDocument>): Sign[] {
  const sign = (item: string, word: string): Sign => ({ check: "ensureHtmlElements", item, word });
  const elements = DomUtils.findAll(({ name }) => STEADY_NAME.test(name), page.children);
  const isResource = ({ name }: { name: string }): number => Number(/^(?:script|link)$/.test(name));
  const named = elements.toSorted((a, b) => isResource(a) - isResource(b)).flatMap(
    ({ name, attribs }) => {
      const file = isResource({ name }) ? basename(attribs.src ?? attribs.href ?? "") : "";
      const steady = (words: string[]): string[] => words.filter((word) => STEADY_NAME.test(word));
      return [
        ...name.includes("-") ? [sign(name, name)] : [],
        ...steady(attribs.class?.split(/\s+/) ?? []).map((word) => sign(`${name}.${word}`, word)),
        ...steady([attribs.id ?? ""]).map((id) => sign(`${name}#${id}`, id)),
        ...steady(Object.keys(attribs)).map((key) => sign(`${name}[${key}]`, key)),
        .../^[a-zA-Z_.-]+$/.test(file)
          ? [sign(`${name}[${attribs.src ? "src" : "href"}$="${file}"]`, file)]
          : [],
      ];
    },
  );
  const nested = elements.flatMap(({ name, parent }) =>
    parent && "name" in parent && STEADY_NAME.test(parent.name)
      ? sign(`${parent.name} > ${name}`, `<${name}`)
      : []
  );
  return [...named, ...nested];
}

function styleSigns(output: Output): Sign[] {
  const css = linkedSheets(pageOf(output), output).map(({ text }) => text ?? "").join("\n");
  const check = "ensureCssRegexMatches";
  const rules = css.match(/(?<=[{;]\s*)[a-z-]+: ?[^;{}\n]{2,40}?(?=\s*[;}])/g);
  return [
    ...regexSigns(check, css, css.match(/\.[a-zA-Z][a-zA-Z_-]{3,}(?=\s*[,{])/g)),
    ...regexSigns(check, css, rules).map((sign) => ({ ...sign, word: sign.word.split(/: ?/)[1] })),
  ];
}

function pageSigns(html: string, output: Output): Sign[] {
  const page = parseDocument(html);
  const words = DomUtils.innerText(page.children).match(WORD);
  return [
    ...elementSigns(page),
    ...regexSigns("ensureFileRegexMatches", html, words),
    ...styleSigns(output),
    ...regexSigns("ensureFileRegexMatches", html, html.match(LINE)),
  ];
}

function textSigns(check: string, text: string): Sign[] {
  return [LINE, WORD].flatMap((pattern) => regexSigns(check, text, text.match(pattern)));
}

async function pdfSigns(file: string, written: string[]): Promise<Sign[]> {
  const text = await pdfText(file);
  const kept = (ending: string, check: string): Sign[] =>
    written.filter((path) => basename(path) === parse(file).name + ending)
      .flatMap((path) => textSigns(check, readRendered(path).text));
  return [
    ...regexSigns("ensurePdfRegexMatches", text, text.match(/\p{L}{4,}/gu)),
    ...kept(".typ", "ensureTypstFileRegexMatches"),
    ...kept(".tex", "ensureLatexFileRegexMatches"),
  ];
}

async function docxSigns(file: string): Promise<Sign[]> {
  const { text } = await readEntry(file, "word/document.xml");
  const styles = [...text.matchAll(/<(w:\w+Style) w:val="([\w-]+)"/g)].map(([, tag, word]) => (
    { check: "ensureDocxXpath", item: `//${tag}[@w:val='${word}']`, word }
  ));
  const words = text.replace(/<[^>]*>/g, " ").match(WORD) ?? [];
  const tags = text.match(/<w:(?![^>]*(?:[iI]d|rsid\w*)=)[^>]{1,140}>/g) ?? [];
  return [...styles, ...regexSigns("ensureDocxRegexMatches", text, [...words, ...tags])];
}

function signsInFile(file: string, output: Output): Sign[] | Promise<Sign[]> {
  if (extname(file) === ".pdf") return pdfSigns(file, output.written ?? []);
  if (extname(file) === ".docx") return docxSigns(file);
  const { text } = readRendered(file);
  if (isBinary(text)) return [];
  return extname(file) === ".html"
    ? pageSigns(text, output)
    : textSigns("ensureFileRegexMatches", text);
}

/** What a check could hold on to in a render, the plainest kinds first. */
export async function signsOf(output: Output): Promise<Sign[]> {
  const { file, written = [] } = output;
  if (!file) return [];
  const others = written.map((path) => relativePosix(dirname(file), path))
    .filter((item) => !item.startsWith("."))
    .map((item): Sign => ({ check: "fileExists", item, word: basename(item) }));
  return [...await signsInFile(file, output), ...others].filter(({ item, word, text }) =>
    !VARIES.test(text === undefined ? item : word)
  );
}
