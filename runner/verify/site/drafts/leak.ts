import type { Page } from "../../../project/page.ts";
import type { Disclosure } from "../disclosures.ts";

/** One place where the output reveals a draft. */
export interface Leak extends Disclosure {
  draft: Page;
  /** What the guard may take out: the file, or the entry at this position in an index. */
  removable?: "file" | number;
  /** The guard would remove it, but must leave it. `fix` says why. */
  isLeft?: boolean;
  /** Only a published page's link keeps the guard from removing it. */
  isOnlyLinked?: boolean;
  /** Quarto leaves it even when it knows that the page is a draft. */
  needsGuard?: boolean;
}
