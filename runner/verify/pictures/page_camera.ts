import { Buffer } from "node:buffer";
import { UserError } from "../../base/errors.ts";
import { asList } from "../../base/plain_data.ts";
import { select } from "../browser/elements.ts";
import type { Visit } from "../browser/visit.ts";
import type { Camera } from "./camera.ts";
import type { PictureOptions } from "./options.ts";

const MOST_TAKES = 6;

const HOLD_STILL = `{
  for (const each of document.querySelectorAll("[loading=lazy]")) each.loading = "eager";
  for (const video of document.querySelectorAll("video")) video.pause(), video.currentTime = 0;
}`;

const COUNT_SLIDES =
  `document.querySelector(".reveal > .slides") && window.Reveal?.getSlides?.().length`;

/** Shows a slide at once, with all of its fragments. */
const SHOW_SLIDE = `(number) => {
  const none = { transition: "none", backgroundTransition: "none" };
  Reveal.configure({ ...none, fragments: false, autoAnimate: false, autoSlide: 0 });
  const { h, v } = Reveal.getIndices(Reveal.getSlides()[number - 1]);
  Reveal.slide(h, v ?? 0);
}`;

async function screenshot(
  options: PictureOptions,
  isDeck: boolean,
  { page, path }: Visit,
): Promise<Uint8Array> {
  const shown = (selector: string) => page.locator(`css=${selector}`).filter({ visible: true });
  const mask = asList(options.mask).filter((each) => typeof each === "string").map(shown);
  const how = { mask, animations: "disabled", caret: "hide" } as const;
  const { element } = options;
  if (!element) return await page.screenshot({ ...how, fullPage: !isDeck });
  if (await shown(element).count() > 0) return await shown(element).first().screenshot(how);
  throw new UserError(
    `Cannot take a picture of "${element}": nothing visible in ${path} matches it`,
  );
}

/** Takes a page, an element or a deck's slides. A deck after a click or a key is taken as it is. */
export async function pageCamera(options: PictureOptions, visit: Visit): Promise<Camera> {
  const { page, path } = visit;
  const { element, mask, slides, click, press } = options;
  for (const each of [element, ...asList(mask)]) {
    if (typeof each === "string") await select(page, each);
  }
  const total = await page.evaluate<number | undefined>(COUNT_SLIDES);
  if (slides && !total) {
    throw new UserError(`Cannot take \`slides\`: ${path} is not a reveal.js deck`);
  }
  const isBySlide = total && (slides || !(element ?? click ?? press));
  return {
    parts: isBySlide ? { kind: "slide", total } : undefined,
    system: Deno.build.os,
    async take(number, known) {
      if (isBySlide) await page.evaluate(`(${SHOW_SLIDE})(${number})`);
      await page.evaluate(HOLD_STILL);
      await visit.settle();
      // A script may still be drawing, so we take pictures until two in a row are the same.
      let last = known;
      for (let takes = 1;; takes++) {
        const picture = await screenshot(options, Boolean(total), visit);
        if (takes === MOST_TAKES || (last && Buffer.compare(picture, last) === 0)) return picture;
        last = picture;
      }
    },
  };
}
