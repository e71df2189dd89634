import { mapPages, type PdfPage, withPdf } from "./pdf.ts";

/** In points from the top left corner of a page. */
export interface Box {
  page: number;
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** An element of a tagged PDF's structure, such as a `P` or an `H1`. */
export interface Tag {
  role: string;
  parent?: Tag;
}

/** A stretch of text on one line, in one font. */
export interface TextRun {
  text: string;
  box: Box;
  /** The marked content that it is part of. Headers and footers are part of none. */
  mark?: string;
  tag?: Tag;
}

export interface Layout {
  pages: Box[];
  runs: TextRun[];
}

interface StructureNode {
  role?: string;
  id?: string;
  children?: StructureNode[];
}

function collectTags(node: StructureNode, parent: Tag | undefined, tags: Map<string, Tag>): void {
  const tag = { role: node.role ?? "", parent };
  for (const child of node.children ?? []) {
    if (child.id === undefined) collectTags(child, tag, tags);
    else tags.set(child.id, tag);
  }
}

async function pageLayout(source: PdfPage): Promise<{ box: Box; runs: TextRun[] }> {
  const { width, height } = source.getViewport({ scale: 1 });
  const page = source.pageNumber;
  const tags = new Map<string, Tag>();
  collectTags(await source.getStructTree() ?? {}, undefined, tags);
  const runs: TextRun[] = [];
  let mark: string | undefined;
  for (const item of (await source.getTextContent({ includeMarkedContent: true })).items) {
    if (!("str" in item)) {
      mark = item.type === "endMarkedContent" ? undefined : item.id ?? mark;
      continue;
    }
    const [, , skew, scale, left, baseline] = item.transform;
    // The box's top is the baseline, as in quarto-cli, so that its tests measure the same here.
    const top = height - baseline;
    const box = {
      page,
      left,
      right: left + item.width,
      top,
      bottom: top + Math.hypot(skew, scale),
    };
    runs.push({ text: item.str, box, mark, tag: tags.get(mark ?? "") });
  }
  return { box: { page, left: 0, right: width, top: 0, bottom: height }, runs };
}

export async function readLayout(path: string): Promise<Layout> {
  const pages = await withPdf(path, (pdf) => mapPages(pdf, pageLayout));
  return { pages: pages.map(({ box }) => box), runs: pages.flatMap(({ runs }) => runs) };
}
