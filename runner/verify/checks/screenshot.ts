import { z } from "zod";
import type { Check, Problem } from "../check.ts";
import { misplacedKeys, PICTURE, type PictureOptions } from "../pictures/options.ts";
import { ignored, itemsOf, type Located, switchValue } from "../values.ts";

type ScreenshotValue = boolean | PictureOptions | PictureOptions[];

function picturesIn(value: ScreenshotValue): Located<PictureOptions>[] {
  return value === false ? [] : itemsOf(value === true ? {} : value);
}

function withPathOf({ path }: Located<PictureOptions>, problems: Problem[]): Problem[] {
  return problems.map((problem) => ({ ...problem, path: [...path, ...problem.path ?? []] }));
}

function duplicateNames(pictures: Located<PictureOptions>[]): Problem[] {
  const names = pictures.map(({ item }) => item.name?.toLowerCase());
  return pictures.filter((_, index) => names.indexOf(names[index]) < index).map(({ path }) => ({
    path,
    message: "Two entries would share their snapshots",
    fix: "Give each a `name` of its own.",
  }));
}

export const ensureScreenshotMatches: Check<ScreenshotValue> = {
  name: "ensureScreenshotMatches",
  summary:
    "Compares a picture of the page, of each slide or of each PDF page with a PNG snapshot, " +
    "which `--update-snapshots` writes. Write `true`, or give " +
    "[options](browser.md#ensurescreenshotmatches). For several pictures, give a list with a " +
    "`name` in each item.",
  example: `element: "#fig-tides"
mask: [".date"]
tolerance: 0.1%`,
  schema: z.union([switchValue, PICTURE, z.array(PICTURE)], {
    error: "Expected true, a mapping or a list of mappings",
  }),
  reads: "output",
  extensions: ["html", "pdf"],
  hasSnapshots: true,
  lint(value, { extension }) {
    if (!value) {
      return [ignored("With `false`, the picture", [], "Write `true`, or remove the check.")];
    }
    const pictures = picturesIn(value);
    return [
      ...duplicateNames(pictures),
      ...pictures.flatMap((each) => withPathOf(each, misplacedKeys(each.item, extension))),
    ];
  },
  async run(value, output, options) {
    const { matchPictures } = await import("../pictures/match.ts");
    const problems: Problem[] = [];
    for (const each of picturesIn(value)) {
      problems.push(...withPathOf(each, await matchPictures(each.item, output, options)));
    }
    return problems;
  },
};
