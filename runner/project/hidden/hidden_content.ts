import { rememberedFor } from "../../base/remembered.ts";
import type { Location } from "../layers.ts";
import { isLanguage, otherBuilds } from "../other_builds.ts";
import type { Page } from "../page.ts";
import { declaredProfiles, profileMeant } from "../profile_names.ts";
import type { Site } from "../site.ts";
import { conditionOf, mayHaveConditions, profilesIn, type ShowCondition } from "./conditions.ts";
import { copiedSources } from "./copied_sources.ts";
import { type Element, elementsIn } from "./elements.ts";
import { blanked, type PageText, pageText } from "./page_text.ts";
import { isKeptOut, viewsOf } from "./visibility.ts";

/** An element with a condition, at the place where it is written. */
export interface Conditional extends Location {
  page: Page;
  element: Element;
  condition: ShowCondition;
  /** What it holds. */
  markdown: string;
}

/** A page that keeps something out of this build. */
export interface PageWithHiddenContent {
  page: Page;
  /** Its markdown with its includes. The ranges of elements are offsets in this. */
  text: string;
  /** `text`, with what is hidden blanked. */
  shown: string;
  /** The outermost of what is hidden. */
  hidden: Conditional[];
  cells: Element[];
}

export interface HiddenContent {
  conditionals: Conditional[];
  pages: ReadonlyMap<Page, PageWithHiddenContent>;
}

interface ReadPage extends PageText {
  page: Page;
  elements: Element[];
  conditionals: Conditional[];
}

function readPage(page: Page): ReadPage {
  const { text, placeOf } = pageText(page);
  const elements = elementsIn(text);
  const conditionals = elements.flatMap((element) => {
    const condition = conditionOf(element);
    if (!condition) return [];
    const markdown = text.slice(element.content.start, element.content.end);
    return [{ page, element, condition, markdown, ...placeOf(element.start) }];
  });
  return { page, text, placeOf, elements, conditionals };
}

/** Puts the profile that was meant in place of a misspelt one, and says so. */
function correctProfiles({ config }: Site, conditionals: Conditional[]): void {
  const known = [...declaredProfiles(config), ...config.profiles];
  for (const { condition: { tests, slips } } of conditionals) {
    for (const [key, names] of [...tests].filter(([key]) => key.endsWith("profile"))) {
      const corrected = names.map((name) => {
        const meant = profileMeant(name, known);
        const message = `No profile is called "${name}"`;
        const fix = `Write \`${key}="${meant}"\`.`;
        if (meant) slips.push({ id: "misspelt-profile", subject: name, message, fix });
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

function withHiddenContent(
  site: Site,
  read: ReadPage,
  builds: string[][],
): PageWithHiddenContent[] {
  const { page, text, elements, conditionals } = read;
  const views = viewsOf(page, site.config);
  const hidden: Conditional[] = [];
  let shown = "";
  for (const each of conditionals) {
    const { start, end } = each.element;
    if (start < shown.length) continue;
    if (!builds.every((profiles) => isKeptOut(each.condition, views, profiles))) continue;
    hidden.push(each);
    shown += text.slice(shown.length, start) + blanked(text.slice(start, end));
  }
  shown += text.slice(shown.length);
  const cells = elements.filter(({ kind }) => kind === "cell");
  return hidden.length > 0 ? [{ page, text, shown, hidden, cells }] : [];
}

function readHiddenContent(site: Site): HiddenContent {
  const published = [...site.pages.values()]
    .filter(({ rendered, draft }) => rendered && draft?.mode !== "gone");
  const read = [...published, ...copiedSources(site)]
    .filter(({ document, includes }) =>
      [document, ...includes].some(({ body }) => mayHaveConditions(body))
    ).map(readPage);
  const conditionals = read.flatMap((each) => each.conditionals);
  if (conditionals.length === 0) return { conditionals, pages: new Map() };
  correctProfiles(site, conditionals);
  const builds = publicProfiles(site, conditionals);
  const pages = read.flatMap((each) => withHiddenContent(site, each, builds));
  return { conditionals, pages: new Map(pages.map((each) => [each.page, each])) };
}

/** What the site's published pages mean to keep out of this build. */
export const hiddenContentOf: (site: Site) => HiddenContent = rememberedFor(readHiddenContent);
