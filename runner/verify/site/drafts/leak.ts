import type { Page } from "../../../project/page.ts";

/** One place where the output reveals a draft. */
export interface Leak {
  draft: Page;
  rule: string;
  /** As in a finding. The subject is the draft, unless this names another. */
  id?: string;
  subject?: string;
  /** In the output. */
  path: string;
  line?: number;
  /** Says what is there, as in "The search index has it". */
  what: string;
  /** For a leak that a fresh render would repeat. */
  fix?: string;
  isMinor?: boolean;
  /** What the guard may take out: the file, or the entry at this position in an index. */
  removable?: "file" | number;
  /** The guard would remove it, but must leave it. `fix` says why. */
  isLeft?: boolean;
  /** Only a published page's link keeps the guard from removing it. */
  isOnlyLinked?: boolean;
  /** Quarto leaves it even when it knows that the page is a draft. */
  needsGuard?: boolean;
}
