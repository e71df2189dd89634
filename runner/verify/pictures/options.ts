import { z } from "zod";
import { asList } from "../../base/plain_data.ts";
import { VIEW } from "../browser/view.ts";
import type { Problem } from "../check.ts";
import { oneOrList } from "../values.ts";

const ordinal = z.int().min(1);
const box = z.strictObject({
  x: z.int().min(0),
  y: z.int().min(0),
  width: ordinal,
  height: ordinal,
  page: ordinal.optional(),
});
const TOLERANCE = "Expected a number of pixels, or a share such as 0.5%";

export const PICTURE = VIEW.extend({
  name: z.string().min(1),
  element: z.string().min(1),
  slides: z.union([ordinal, z.array(ordinal).min(1)]),
  pages: z.union([ordinal, z.array(ordinal).min(1)]),
  mask: oneOrList(z.union([z.string().min(1), box])),
  tolerance: z.union([
    z.int({ error: TOLERANCE }).min(0),
    z.string().regex(/^\d?\d(?:\.\d+)? ?%$/, { error: TOLERANCE }),
  ], { error: TOLERANCE }),
  threshold: z.number().min(0).lt(1),
}).partial();

export type PictureOptions = z.infer<typeof PICTURE>;
export type PixelBox = z.infer<typeof box>;

/** The keys that mean nothing for an output with this extension. */
export function misplacedKeys(options: PictureOptions, extension: string | undefined): Problem[] {
  if (extension === "html" && options.pages) {
    const fix = "Write `slides` for a deck, or remove it.";
    return [{ path: ["pages"], message: "`pages` is for a PDF", fix }];
  }
  if (extension !== "pdf") return [];
  const pageKeys = [...Object.keys(VIEW.shape), "element", "slides"];
  const problems = pageKeys.filter((key) => key in options).map((key) => ({
    path: [key],
    message: `\`${key}\` is not for a PDF`,
    fix: "Choose with `pages`, or remove it.",
  }));
  if (asList(options.mask).some((each) => typeof each === "string")) {
    const fix = "Give a box in pixels: { x: 0, y: 0, width: 200, height: 40 }.";
    problems.push({ path: ["mask"], message: "A PDF has no elements to mask", fix });
  }
  return problems;
}
