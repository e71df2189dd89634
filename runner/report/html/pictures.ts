import type { Pictures } from "../../model/finding.ts";
import { type Markup, startTag, tag } from "../markup.ts";

const TITLES = { expected: "Expected", actual: "Actual", difference: "Difference" } as const;

/** The three pictures side by side. The script adds the slider, so that each is in the file once. */
export function pictureBlock(pictures: Pictures): Markup {
  const figures = (Object.keys(TITLES) as (keyof typeof TITLES)[]).map((key) =>
    tag(
      "figure",
      {},
      tag("figcaption", {}, TITLES[key]),
      startTag("img", {
        src: `data:image/png;base64,${pictures[key]}`,
        alt: `${TITLES[key]} picture`,
      }),
    )
  );
  const { part } = pictures;
  return tag(
    "div",
    { class: "pictures" },
    tag("div", { class: "three" }, figures),
    part &&
      tag("p", { class: "where" }, `Rows ${part.top + 1} to ${part.top + part.rows} of ${part.of}`),
  );
}

export const PICTURE_STYLE = `
.pictures { display: grid; gap: 0.6rem; margin: 0.6rem 0; }
.pictures figure { margin: 0; }
.pictures figcaption { color: var(--faint); font-size: 0.8125rem; font-weight: 600; }
.pictures img {
  display: block; max-width: 100%; outline: 1px solid var(--rule);
  background: repeating-conic-gradient(var(--rule) 0 25%, var(--card) 0 50%) 0 0 / 16px 16px;
}
.three { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 0.6rem; }
.slider { width: fit-content; min-width: min(100%, 14rem); }
.slider figcaption { display: flex; justify-content: space-between; gap: 1rem; }
.slider div { position: relative; width: fit-content; }
.slider img + img { position: absolute; inset: 0; clip-path: inset(0 0 0 var(--at)); }
.slider div::after {
  content: ""; position: absolute; inset: 0 auto 0 calc(var(--at) - 1px); width: 2px;
  background: #1a5fc4; box-shadow: 0 0 0 1px #fff; pointer-events: none;
}
.slider input { display: block; width: 100%; margin: 0.2rem 0 0.4rem; accent-color: var(--link); }
.slider img { max-height: 85vh; cursor: ew-resize; user-select: none; }
`;

export const PICTURE_SCRIPT = `
for (const block of document.querySelectorAll(".pictures")) {
  const slider = block.appendChild(document.createElement("figure"));
  slider.className = "slider";
  slider.innerHTML = "<figcaption><span>Expected</span><span>Actual</span></figcaption>" +
    '<input type="range" step="any" aria-label="Show expected up to here, in percent"><div></div>';
  const [, range, both] = slider.children;
  both.append(...[...block.querySelectorAll("img")].slice(0, 2).map((image) => image.cloneNode()));
  const move = () => slider.style.setProperty("--at", range.value + "%");
  range.addEventListener("input", move);
  both.onpointerdown = both.onpointermove = (event) => {
    if (!event.buttons) return;
    event.preventDefault();
    range.value = (event.clientX - both.getBoundingClientRect().left) / both.offsetWidth * 100;
    move();
  };
  move();
}
`;
