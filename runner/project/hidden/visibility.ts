import { type Mapping, valueAt } from "../../base/plain_data.ts";
import type { ProjectConfig } from "../config.ts";
import { formatsIn, metadataFor, writerOf } from "../formats.ts";
import { mergeMetadata } from "../merge.ts";
import type { Page } from "../page.ts";
import type { ShowCondition } from "./conditions.ts";

/** The Pandoc writer and the metadata of a page in one of its formats. */
export interface FormatView {
  writer: string;
  metadata: Mapping;
}

/** The other writers that a name in `when-format` matches. `html` also matches `revealjs`. */
const ALSO_MATCHES = new Map([
  ["html", /^(html|epub|revealjs|s5|slid|dzslides|dashboard)/],
  ["html:js", /^(html|revealjs|s5|slid|dzslides|dashboard)/],
  ["pdf", /^(latex|beamer)$/],
  ["latex", /^(pdf|beamer)$/],
  ["epub", /^epub/],
  ["markdown", /^(markdown|gfm|commonmark|markua)/],
]);

export function viewsOf(page: Page, config: ProjectConfig): FormatView[] {
  const own = page.outputs.map(({ format }) => format);
  const formats = new Set([...own, ...config.type === "book" ? formatsIn(config.data) : []]);
  return [...formats].map((format) => ({
    writer: writerOf(format),
    metadata: mergeMetadata(
      format === own[0] ? page.metadata : metadataFor(format, page.layers.map(({ data }) => data)),
      ...page.includes.map(({ data }) => data),
    ),
  }));
}

function isTrue(key: string, value: string, view: FormatView, profiles: string[]): boolean {
  if (key.endsWith("profile")) return profiles.includes(value);
  if (key.endsWith("meta")) return valueAt(view.metadata, ...value.split(".")) === true;
  return view.writer === value || Boolean(ALSO_MATCHES.get(value)?.test(view.writer));
}

/** Whether a profile or metadata hides the element in every format. `when-format` alone does not. */
export function isKeptOut(
  { behavior, tests }: ShowCondition,
  views: FormatView[],
  profiles: string[],
): boolean {
  const notAboutFormat = [...tests].filter(([key]) => !key.endsWith("format"));
  const matches = (view: FormatView, chosen: [string, string[]][]): boolean =>
    chosen.every(([key, values]) =>
      key.startsWith("when") === values.some((value) => isTrue(key, value, view, profiles))
    );
  if (!behavior || views.length === 0) return false;
  if (behavior === "content-visible") return views.every((view) => !matches(view, notAboutFormat));
  const isByFormat = notAboutFormat.length === 0 && tests.size > 0;
  return !isByFormat && views.every((view) => matches(view, [...tests]));
}
