import { z } from "zod";
import { flag, oneOrList } from "../values.ts";

const pixels = z.int().min(100).max(10_000);

/** The keys with which both browser checks say how a page is to be shown. */
export const VIEW = z.strictObject({
  viewport: z.strictObject({ width: pixels, height: pixels }),
  dark: flag,
  click: oneOrList(z.string().min(1)),
  press: oneOrList(z.string().min(1)),
}).partial();

export type View = z.infer<typeof VIEW>;
