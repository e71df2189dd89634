import { rememberedFor } from "../../base/remembered.ts";
import {
  type Element,
  elementsOf,
  type Markdown,
  replaceRanges,
  textAt,
  textWithout,
} from "../../document/element.ts";
import type { Location } from "../layers.ts";
import { isLanguage, otherBuilds } from "../other_builds.ts";
import type { Page } from "../page.ts";
import { declaredProfiles, profileMeant } from "../profile_names.ts";
import type { Site } from "../site.ts";
import { conditionOf, mayHaveConditions, profilesIn, type ShowCondition } from "./conditions.ts";
import { copiedSources } from "./copied_sources.ts";
import { type FormatView, isKeptOut, viewsOf } from "./visibility.ts";

/** An element that has a condition, with its file and line. */
export interface Conditional extends Location {
  page: Page;
  element: Element;
  condition: ShowCondition;
  /** The markdown inside it. */
  markdown: string;
}

/** A page that hides something in this build. */
export interface PageWithHiddenContent {
  page: Page;
  /** Its markdown with its includes, and with spaces in place of YAML. */
  text: string;
  /** `text`, with spaces in place of what is hidden. */
  shown: string;
  /** What is hidden, less what lies inside other hidden content. */
  hidden: Conditional[];
}

export interface HiddenContent {
  conditionals: Conditional[];
  pages: ReadonlyMap<Page, PageWithHiddenContent>;
}

/** A condition on a heading was meant for its whole section. Code is known as code by its fences. */
function asMeant(element: Element, markdown: Markdown): Element {
  const { kind, start, level = 0 } = element;
  if (kind === "cell" || kind === "code block") return { ...element, content: element };
  if (kind !== "heading") return element;
  const next = elementsOf(markdown, "heading").find((each) =>
    each.start > start && each.level! <= level
  );
  const section = { start, end: next?.start ?? markdown.text.length };
  return { ...element, ...section, content: section };
}

function conditionalsOf(page: Page): Conditional[] {
  const { markdown, lines } = page.full;
  if (!mayHaveConditions(markdown.text)) return [];
  return markdown.elements().flatMap((written) => {
    const condition = conditionOf(written);
    if (!condition) return [];
    const element = asMeant(written, markdown);
    const [{ file, line }] = lines({ start: element.start, end: element.start });
    return { page, element, condition, markdown: textAt(markdown, element.content), file, line };
  });
}

/** Replaces each misspelt profile by the one that was meant, and records the mistake. */
function correctProfiles({ config }: Site, conditionals: Conditional[]): void {
  const known = [...declaredProfiles(config), ...config.profiles];
  for (const { condition: { tests, mistakes } } of conditionals) {
    for (const [key, names] of [...tests].filter(([key]) => key.endsWith("profile"))) {
      const corrected = names.map((name) => {
        const meant = profileMeant(name, known);
        const message = `No profile is called "${name}"`;
        const fix = `Write \`${key}="${meant}"\`.`;
        if (meant) mistakes.push({ id: "misspelt-profile", subject: name, message, fix });
        return meant ?? name;
      });
      tests.set(key, corrected);
    }
  }
}

/** The profiles of this build, and those of the same build in each other language. */
function publicProfiles(site: Site, conditionals: Conditional[]): string[][] {
  const { profiles } = site.config;
  const named = new Set(conditionals.flatMap(({ condition }) => profilesIn(condition)));
  if (named.size === 0) return [profiles];
  const kept = profiles.filter((name) => !isLanguage(name));
  return [
    profiles,
    ...otherBuilds(site).flatMap(({ isTranslation, config }) =>
      isTranslation ? [config.profiles] : []
    ),
    ...[...named].filter(isLanguage).flatMap((name) => [[name, ...kept], kept]),
  ];
}

/** The outermost of a page's conditionals that no public build shows. */
function hiddenAmong(
  conditionals: Conditional[],
  views: FormatView[],
  builds: string[][],
): Conditional[] {
  const hidden: Conditional[] = [];
  for (const each of conditionals) {
    if (each.element.start < (hidden.at(-1)?.element.end ?? 0)) continue;
    if (builds.every((profiles) => isKeptOut(each.condition, views, profiles))) hidden.push(each);
  }
  return hidden;
}

function readHiddenContent(site: Site): HiddenContent {
  const published = [...site.pages.values()]
    .filter(({ rendered, draft }) => rendered && draft?.mode !== "gone");
  const conditionals = [...published, ...copiedSources(site)].flatMap(conditionalsOf);
  const pages = new Map<Page, PageWithHiddenContent>();
  if (conditionals.length === 0) return { conditionals, pages };
  correctProfiles(site, conditionals);
  const builds = publicProfiles(site, conditionals);
  for (const [page, own] of Map.groupBy(conditionals, ({ page }) => page)) {
    const hidden = hiddenAmong(own, viewsOf(page, site.config), builds);
    if (hidden.length === 0) continue;
    const text = textWithout(page.full.markdown, "yaml");
    const shown = replaceRanges(text, hidden.map(({ element }) => element));
    pages.set(page, { page, text, shown, hidden });
  }
  return { conditionals, pages };
}

/** The content that the site's published pages are meant to hide in this build. */
export const hiddenContentOf: (site: Site) => HiddenContent = rememberedFor(readHiddenContent);
