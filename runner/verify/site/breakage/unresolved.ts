import { closest } from "../../../base/did_you_mean.ts";
import { elementsOf } from "../../../document/element.ts";
import type { Location } from "../../../project/layers.ts";
import type { Page } from "../../../project/page.ts";
import type { Inspection } from "../inspection.ts";
import type { OutputPage, UnresolvedMarkup } from "../output/page.ts";
import type { Violation } from "../rule.ts";
import { bibliographyKeys, variableNames } from "./known_names.ts";
import { mergeOccurrences, type Occurrence, visitedPages } from "./occurrences.ts";
import { type Line, literally, sourcesOf } from "./places.ts";

interface MarkupKind {
  rule: string;
  /** How a source asks for it. */
  written(name: string): RegExp;
  /** How a source shows it on purpose, once backslashes and entities are undone. */
  shown(name: string): string;
  subject(name: string): string;
  message(subject: string): string;
  fix(name: string, inspection: Inspection, page?: Page): string;
}

function suggestion(
  name: string,
  known: string[],
  spell = (meant: string) => meant,
): string | undefined {
  const meant = closest(name, known.filter((each) => each !== name));
  return meant && `Did you mean "${spell(meant)}"?`;
}

const atSign = (name: string): RegExp =>
  new RegExp(`(?<![\\w\\\\])@\\{?${literally(name)}(?![\\w-])`, "i");
const shortcode = (words: string): RegExp =>
  new RegExp(`(?<![{\\\\])\\{\\{<\\s*${words}(?![\\w-])`);

const VARIABLE_FIXES: Record<string, string> = {
  var: "Define it in _variables.yml.",
  meta: "Give it a plain value in the page's front matter or in _quarto.yml.",
  env: "Set it in the project's _environment file.",
  brand: "Define it in _brand.yml.",
};

const KINDS: Record<UnresolvedMarkup["kind"], MarkupKind> = {
  crossref: {
    rule: "unresolved-crossref",
    written: atSign,
    shown: (name) => `?@${name}`,
    subject: (name) => `@${name}`,
    message: (label) => `The cross-reference ${label} is unresolved`,
    fix(name, { site, output }, page) {
      const isBook = site.config.type === "book";
      const anchors = [...output.pages.values()]
        .filter(({ path }) => isBook || path === page?.outputs[0]?.path).flatMap(({ anchors }) =>
          anchors
        );
      const labels = anchors.filter((each) => each.startsWith(`${name.split("-")[0]}-`));
      return suggestion(name, labels, (meant) => `@${meant}`) ??
        `Give the label ${name} to something with a caption or a number, in this ${
          isBook ? "book" : "page"
        }.`;
    },
  },
  citation: {
    rule: "unresolved-citation",
    written: atSign,
    shown: (name) => `**${name}?**`,
    subject: (name) => `@${name}`,
    message: (key) => `The citation ${key} is unresolved`,
    fix: (name, { site }, page) =>
      suggestion(name, page ? bibliographyKeys(site, page) : [], (meant) => `@${meant}`) ??
        "Add it to a file that `bibliography` names. If it is no citation, write `\\@`.",
  },
  variable: {
    rule: "unresolved-variable",
    written: (name) => shortcode(literally(name).replace(":", "\\s+[\"']?")),
    shown: (name) => `?${name}`,
    subject: (name) => `{{< ${name.replace(":", " ")} >}}`,
    message: (written) => `${written} has no value`,
    fix: (name, { site }, page) =>
      suggestion(name.replace(/^\w+:/, ""), variableNames(site, page, name.split(":")[0])) ??
        VARIABLE_FIXES[name.split(":")[0]],
  },
  shortcode: {
    rule: "unknown-shortcode",
    written: (name) => shortcode(literally(name)),
    shown: (name) => `{{<${name}`,
    subject: (name) => `{{< ${name} >}}`,
    message: (written) => `The shortcode ${written} is shown as it was typed`,
    fix: (name) =>
      name === "include"
        ? "Put the include on a line of its own, between blank lines."
        : "Check its spelling, and that its extension is installed. To show one, write `{{{< … >}}}`.",
  },
  fence: {
    rule: "fence-raw",
    // Only where a fence would stand: in mid-sentence, the colons are what the text is about.
    written: () => /^\s*:{3,}/,
    shown: () => ":::",
    subject: (name) => `::: ${name}`.trim(),
    message: (fence) => `The page shows a raw "${fence}"`,
    fix: () =>
      "Put a blank line before each opening `:::` and write its attributes as `{.class key=value}`. " +
      "Give it one closing `:::`, on a line of its own.",
  },
};

const ENTITY = /&(?:#(\d+)|#x([\da-f]+)|(lt|commat|colon|lbrace|lcub));/gi;
const NAMED: Record<string, string> = { lt: "<", commat: "@", colon: ":", lbrace: "{", lcub: "{" };

/** What a reader sees of a line, near enough, and with no spaces. */
function unescaped({ prose }: Line): string {
  return prose.replace(
    ENTITY,
    (_, decimal, hex, name) => NAMED[name] ?? String.fromCharCode(decimal ?? parseInt(hex, 16)),
  ).replace(/[\\\s]|\/\*/g, "");
}

/** How often a source shows the markup on purpose. It may also use the same markup for real. */
function timesMeant(lines: Line[], { written, shown }: MarkupKind, name: string): number {
  const used = written(name);
  const displayed = shown(name);
  return lines.reduce((sum, line) => {
    const more = unescaped(line).split(displayed).length - line.prose.split(used).length;
    return sum + Math.max(0, more);
  }, 0);
}

/** The line of the fence that a page shows with `attributes` after its colons. */
function fenceShownAs({ full }: Page, lines: Line[], attributes: string): Location | undefined {
  const lettersOf = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "");
  const wanted = lettersOf(attributes);
  const fences = elementsOf(full.markdown, "div", "stray fence");
  const mistaken = fences.filter(({ kind, mistake }) =>
    kind === "stray fence" || (mistake && (wanted || mistake !== "unclosed"))
  );
  const inText = lines.filter(({ prose }) => /[^\s>:\\][ \t]*(?<!\\):::+\s*($|\{)/.test(prose));
  // Raw HTML can spoil a fence that looks sound.
  const sound = wanted ? fences : [];
  const firstLines = (elements: typeof fences) => elements.map((each) => full.lines(each)[0]);
  return [...firstLines(mistaken), ...inText, ...firstLines(sound)]
    .find(({ text }) => lettersOf(text).includes(wanted));
}

/**
 * A broken opening fence also shows its closing one. So a bare `:::` is reported only if no
 * opening one is.
 */
function distinct({ unresolved }: OutputPage): UnresolvedMarkup[] {
  // A listing repeats the start of other pages, where it is reported.
  const own = unresolved.filter(({ region }) => region !== "listing");
  const hasOpening = own.some(({ kind, name }) => kind === "fence" && name);
  return own.filter(({ kind, name }) => kind !== "fence" || name || !hasOpening);
}

/** Cross-references, citations, variables, shortcodes and fences that reached the reader. */
export function unresolvedFaults(inspection: Inspection): Violation[] {
  const sources = sourcesOf(inspection.site);
  const occurrencesOf = (from: OutputPage, page: Page, markup: UnresolvedMarkup): Occurrence[] => {
    const { kind, name, region } = markup;
    const { rule, written, message, fix } = KINDS[kind];
    const lines = sources.linesOf(page.source);
    const inPage = kind === "fence"
      ? fenceShownAs(page, lines, name)
      : lines.find(({ prose }) => written(name).test(prose));
    const times = from.unresolved.filter((each) => each.kind === kind && each.name === name).length;
    const meant = timesMeant(lines, KINDS[kind], name);
    if (kind === "fence" ? !inPage && meant > 0 : times <= meant) return [];
    const found = inPage ??
      (kind === "fence" ? undefined : sources.find(page, region, [written(name)]));
    const { file, line } = found ??
      { file: inspection.output.nameOf(from.path), line: markup.line };
    const isRepeated = !found && region !== "body";
    const subject = KINDS[kind].subject(name);
    const said = { rule, subject, message: message(subject), fix: fix(name, inspection, page) };
    return [{ ...said, page: page.source, place: { file, line }, isRepeated }];
  };
  return mergeOccurrences(
    inspection,
    visitedPages(inspection).flatMap(([from, page]) =>
      page ? distinct(from).flatMap((markup) => occurrencesOf(from, page, markup)) : []
    ),
  );
}
