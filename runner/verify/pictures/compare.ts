import { Buffer } from "node:buffer";
import pixelmatch from "pixelmatch";
// @ts-types="@types/pngjs"
import { PNG } from "pngjs";
import type { PixelBox } from "./options.ts";

/** About the least difference of colour that an eye can tell. Black and white are 1 apart. */
const THRESHOLD = 0.02;
const RED = [255, 0, 0] as [number, number, number];

/** Two pictures and their difference, each as large as both. */
export interface PictureComparison {
  expected: PNG;
  actual: PNG;
  difference: PNG;
  /** The number of pixels that differ. */
  pixels: number;
  /** The first row that has one. */
  firstRow: number;
}

export function decode(bytes: Uint8Array): PNG {
  return PNG.sync.read(Buffer.from(bytes));
}

export function encode(picture: PNG): Buffer {
  return PNG.sync.write(picture, { filterType: 2 });
}

/** The rows of a picture from `top` on, on a transparent ground of the given size. */
export function reframed(picture: PNG, width: number, height: number, top = 0): PNG {
  const framed = new PNG({ width, height });
  PNG.bitblt(picture, framed, 0, top, picture.width, Math.min(height, picture.height - top), 0, 0);
  return framed;
}

function maskOf(boxes: PixelBox[], width: number, height: number): Uint8Array {
  const mask = new Uint8Array(width * height);
  for (const box of boxes) {
    for (let row = box.y; row < Math.min(box.y + box.height, height); row++) {
      mask.fill(1, row * width + box.x, row * width + Math.min(box.x + box.width, width));
    }
  }
  return mask;
}

export function compare(
  before: PNG,
  after: PNG,
  masked: PixelBox[],
  threshold = THRESHOLD,
): PictureComparison {
  const width = Math.max(before.width, after.width);
  const height = Math.max(before.height, after.height);
  const [expected, actual] = [before, after].map((each) => reframed(each, width, height));
  const difference = new PNG({ width, height });
  const pixels = pixelmatch(expected.data, actual.data, difference.data, width, height, {
    // Anti-aliased pixels count too. Small text is nearly all edges, so its changes would be
    // missed.
    threshold,
    includeAA: true,
    ignoreMask: maskOf(masked, width, height),
    diffColor: RED,
    alpha: 0.25,
  });
  const firstByte = Math.max(0, difference.data.indexOf(Buffer.from([...RED, 255])));
  return { expected, actual, difference, pixels, firstRow: Math.floor(firstByte / 4 / width) };
}
