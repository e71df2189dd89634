/** A place in the output that points at another. */
export interface Link {
  /** A path in the output, whether or not it exists, or another site's URL. */
  target: string;
  line: number;
}

export interface PageLink extends Link {
  /** The page loads it, as it does an image, a frame or a script. No click is needed. */
  isLoaded: boolean;
  region: "body" | "listing" | "sidebar" | "navbar" | "pagination" | "redirect";
}

export type TagAttributes = Record<string, string>;

/** The part of a page that something is in. Every page of a site repeats all but the first two. */
export type Region = "body" | "listing" | "sidebar" | "navbar" | "pagination" | "footer" | "head";

/** Where the scan of a page has got to. */
export interface Cursor {
  line(): number;
  region(): Region;
}

/** A URL in a page that may lead nowhere. */
export interface Reference extends Link {
  kind: "link" | "image" | "script" | "style sheet" | "file";
  /** As the page spells it. */
  url: string;
  region: Region;
}

/** Markup that reached the reader, because Quarto could make nothing of it. */
export interface UnresolvedMarkup {
  kind: "crossref" | "citation" | "variable" | "shortcode" | "fence";
  /** A label, a key, `var:KEY`, a shortcode's name, or what follows a fence's colons. */
  name: string;
  line: number;
  region: Region;
}

/** The error that a cell ended in. */
export interface Traceback {
  /** The cell's `id`, which is its label if it has one. */
  id?: string;
  /** The code that is shown before it, if any. */
  code: string;
  text: string;
  line: number;
}

/** One entry of a listing as rendered. */
export interface ShownItem {
  line: number;
  /** Where the entry itself leads. Quarto takes the link off an entry for a draft. */
  target?: string;
  hasEmptyLink?: boolean;
  title: string;
  /** All its text, when it has no link. */
  text: string;
  /** Dates and counts by field, as Quarto worked them out. Null stands for an invalid date. */
  values: Record<string, number | null>;
}

export interface ShownListing {
  id: string;
  line: number;
  /** Empty for most custom templates. */
  items: ShownItem[];
  links: Link[];
}

/** What the rules need of one HTML file. */
export interface OutputPage {
  /** Relative to the output folder. */
  path: string;
  /** The Quarto that made it, as 100 × major + minor. */
  version?: number;
  isBlank: boolean;
  /** Whether it is whole, and its `quarto:status` says draft. */
  hasDraftStatus: boolean;
  isRedirect: boolean;
  /** Whether it has text that Quarto would put in the search index. */
  isSearchable: boolean;
  links: PageLink[];
  /** Its URLs, less other sites' and those that plainly work. */
  references: Reference[];
  /** What a URL's fragment can name. */
  anchors: string[];
  isDeck: boolean;
  unresolved: UnresolvedMarkup[];
  tracebacks: Traceback[];
  listings: ShownListing[];
  /** The categories that its listings offer as filters. */
  categories: { name: string; line: number }[];
}

/** From this version on, Quarto blanks drafts and unlinks them. */
export const DRAFT_MODES_VERSION = 105;
