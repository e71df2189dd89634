import { count } from "../base/phrases.ts";
import type { Problem } from "./check.ts";
import { firstFew } from "./excerpt.ts";
import { nearestText } from "./nearest_text.ts";
import type { Box, Layout, Tag, TextRun } from "./pdf_layout.ts";

/** Names a text in a PDF, or with the role `Page` a whole page. */
export interface PdfTarget {
  text?: string;
  role?: string;
  page?: number;
  granularity?: string;
}

export interface FoundBox {
  box: Box;
  role?: string;
}

function withAncestors(tag: Tag | undefined): Tag[] {
  return tag ? [tag, ...withAncestors(tag.parent)] : [];
}

function boxAround(runs: TextRun[], fallback: Box): Box {
  // Horizontal skips are drawn as spaces, which would stretch the box.
  const [first = fallback, ...rest] = runs.filter(({ text }) => text.trim()).map(({ box }) => box);
  return rest.reduce((all, box) => ({
    page: all.page,
    left: Math.min(all.left, box.left),
    right: Math.max(all.right, box.right),
    top: Math.min(all.top, box.top),
    bottom: Math.max(all.bottom, box.bottom),
  }), first);
}

function taggedBox(
  run: TextRun,
  { text, granularity }: PdfTarget,
  { runs }: Layout,
): FoundBox | Problem {
  if (!run.mark) {
    const fix = "For a header, a footer or a PDF with no tags, add `role: Decoration`.";
    return { id: "untagged", subject: text, message: `"${text}" is not tagged`, fix };
  }
  const role = run.tag?.role;
  if (!granularity) {
    const marked = runs.filter(({ mark }) => mark === run.mark);
    return { role, box: boxAround(marked, run.box) };
  }
  const group = withAncestors(run.tag).find((tag) => tag.role === granularity);
  if (group) {
    const inGroup = runs.filter(({ tag }) => withAncestors(tag).includes(group));
    return { role, box: boxAround(inGroup, run.box) };
  }
  const roles = withAncestors(run.tag).map((tag) => tag.role).join(", ") || "no tag";
  return {
    id: "wrong-parent",
    subject: text,
    message: `Expected "${text}" inside a ${granularity}, but it is inside ${roles}`,
  };
}

/** Where a target is. A decoration needs no tag and may repeat, as a running header does. */
export function locate(
  target: PdfTarget,
  isDecoration: boolean,
  layout: Layout,
): FoundBox | Problem {
  const { text = "", page = 0 } = target;
  if (target.role === "Page") {
    const message = `Expected a page ${page}, but the PDF has ${
      count(layout.pages.length, "page")
    }`;
    return layout.pages[page - 1] ? { box: layout.pages[page - 1] } : { message };
  }
  const runs = layout.runs.filter((run) => run.text.includes(text));
  if (runs.length === 0) {
    return {
      id: "text-missing",
      subject: text,
      message:
        `Expected the text "${text}" in the PDF, on one line and in one font, but it is not there`,
      detail: nearestText(
        text.replace(/[^\w\s]/g, "\\$&"),
        layout.runs.map((run) => run.text).filter(Boolean).join("\n"),
      ),
    };
  }
  if (isDecoration) return { box: runs[0].box };
  if (runs.length === 1) return taggedBox(runs[0], target, layout);
  return {
    id: "text-repeated",
    subject: text,
    message: `Expected "${text}" once in the PDF, but found it ${runs.length} times`,
    fix: "Use a longer text.",
    detail: firstFew(runs.map((run) => `page ${run.box.page}: ${run.text}`)),
  };
}
