import { closest } from "../../base/did_you_mean.ts";
import { asList, type DataPath, isMapping, valueAt } from "../../base/plain_data.ts";
import { remembered } from "../../base/remembered.ts";
import type { Calendar } from "./day.ts";
import type { Node } from "./entries.ts";
import { readMoment } from "./moment.ts";
import type { PlacedViolation } from "./rules.ts";
import type { ScheduledDoc, Target } from "./schedule.ts";
import { spelling } from "./spelling.ts";

interface SlipContext {
  docs: ScheduledDoc[];
  docsKey: string;
  calendar: Calendar;
  targetOf(href: string): Target;
}

const TIMING_KEYS = ["date", "until", "pauses", "draft"];
/** Keys that can only be typos, whatever their value. */
const OBVIOUS_TYPO = /^(untill?|untli|pauses?|max[-_ ]?open|draft[-_ ]?after|drafts?|date|href)$/i;
/** What Quarto and the web call an `href` elsewhere. */
const LIKE_HREF = /^(path|file|page|src|source|link|url)$/i;

/** Returns a function that finds which of the schedule's keys `key` may be a typo of. */
function intendedKeyFinder(docsKey: string): (key: string) => string | undefined {
  const known = ["href", docsKey, ...TIMING_KEYS, "max-open", "draft-after"];
  return remembered((key) => {
    if (known.includes(key)) return undefined;
    if (LIKE_HREF.test(key)) return "href";
    if (/^documents?$/i.test(key)) return docsKey;
    // The first letter must match: `late` is not a typo of `date`.
    return closest(
      key,
      known.filter((each) => each === "href" || each[0] === key[0]?.toLowerCase()),
    );
  });
}

function startsWith(path: DataPath, start: DataPath): boolean {
  return start.every((step, index) => path[index] === step);
}

/**
 * Finds typos in the schedule's keys. Users may add any key, so a similar name is not enough: the
 * value must fit too. A typo is an error if it leaves a page published.
 */
export function slipFaults(nodes: Node[], context: SlipContext): PlacedViolation[] {
  const { docs, docsKey, calendar, targetOf } = context;
  const meantBy = intendedKeyFinder(docsKey);
  const pageOf = ({ target }: { target: Target }): string[] =>
    target.kind === "page" ? [target.page] : [];
  const scheduled = new Set(docs.flatMap(pageOf));
  const unscheduled = (href: unknown): string[] =>
    typeof href === "string"
      ? pageOf({ target: targetOf(href) }).filter((page) => !scheduled.has(page))
      : [];

  /** The pages that the schedule would control if the key of `value` were `meant`. */
  function pagesAffected({ path, isDoc }: Node, meant: string, value: unknown): string[] {
    if (meant === "href") return isDoc ? unscheduled(value) : [];
    if (meant === docsKey) {
      return asList(value).flatMap((each) => unscheduled(valueAt(each, "href")));
    }
    const fits = meant === "draft"
      ? /^(true|yes|on)$/i.test(spelling(value))
      : meant === "pauses"
      ? asList(value).some((pause) => isMapping(pause) && pause.from)
      : TIMING_KEYS.includes(meant) && readMoment(value, calendar).time !== undefined;
    return fits ? docs.filter((doc) => startsWith(doc.path, path)).flatMap(pageOf) : [];
  }

  function keyTypos(node: Node): PlacedViolation[] {
    return Object.entries(node.value).flatMap(([key, value]) => {
      const meant = meantBy(key);
      if (!meant || (meant !== docsKey && Object.hasOwn(node.value, meant))) return [];
      const [page] = pagesAffected(node, meant, value);
      if (!page && !OBVIOUS_TYPO.test(key)) return [];
      return {
        rule: "schedule-structure",
        id: "misspelt-key",
        subject: page ? `${key}, ${page}` : key,
        path: [...node.path, key],
        isMinor: !page,
        message: `\`${key}\` has no effect${page ? `, so ${page} is not hidden as it says` : ""}`,
        fix: `Did you mean \`${meant}\`?`,
      };
    });
  }

  /** A doc that stands where a group belongs. */
  function strayDoc({ value, path, isDoc }: Node): PlacedViolation[] {
    if (isDoc || path.length !== 3 || path[1] !== "schedule" || !value.date) return [];
    const [page] = unscheduled(value.href);
    if (!page || docs.some((doc) => startsWith(doc.path, path))) return [];
    return [{
      rule: "schedule-structure",
      id: "doc-outside-list",
      subject: page,
      path: [...path, "href"],
      message: `${page} is not under \`${docsKey}\`, so it is not scheduled`,
      fix: `Write \`${docsKey}: [{ href: ${page} }]\` in place of the \`href\`.`,
    }];
  }

  return nodes.flatMap((node) => [...keyTypos(node), ...strayDoc(node)]);
}
