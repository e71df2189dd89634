import { messageOf, UserError } from "../../base/errors.ts";
import type { Pdf } from "../pdf.ts";
import type { Camera } from "./camera.ts";

/** 96 pixels to the inch, from a PDF's 72 points. */
const SCALE = 96 / 72;

function canvasImport(): Promise<typeof import("@napi-rs/canvas")> {
  return import("@napi-rs/canvas").catch((error) => {
    const message = `Cannot draw a PDF without @napi-rs/canvas: ${messageOf(error).split("\n")[0]}`;
    const fix = "Install quarto-smoke again, with its optional packages.";
    throw Object.assign(new UserError(message, { fix }), { rule: "machine" });
  });
}

/** pdf.js draws the fonts that a PDF holds by itself, so its pictures serve every system. */
export function pdfCamera(pdf: Pdf): Camera {
  return {
    parts: { kind: "page", total: pdf.numPages },
    async take(number) {
      const { renderPageAsImage } = await import("unpdf");
      return await renderPageAsImage(pdf, number, { scale: SCALE, canvasImport });
    },
  };
}
