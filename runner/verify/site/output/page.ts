/** A place in the output that points at another. */
export interface Link {
  /** A path in the output, whether or not it exists, or another site's URL. */
  target: string;
  line: number;
}

export interface PageLink extends Link {
  region: "body" | "listing" | "sidebar" | "navbar" | "pagination" | "redirect";
}

/** One entry of a listing as rendered. */
export interface ShownItem {
  line: number;
  /** Where the entry itself leads. Quarto takes the link off an entry for a draft. */
  target?: string;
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
  /** The images, scripts and other files that it loads. */
  uses: string[];
  listings: ShownListing[];
  /** The categories that its listings offer as filters. */
  categories: { name: string; line: number }[];
}

/** From this version on, Quarto blanks drafts and unlinks them. */
export const DRAFT_MODES_VERSION = 105;
