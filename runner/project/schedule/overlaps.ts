import type { PlacedFault } from "./rules.ts";
import type { Located, Schedule, ScheduledDoc, Span } from "./schedule.ts";
import { spelling } from "./spelling.ts";
import { zonedText } from "./zone.ts";

interface Overlap extends Span {
  /** Every doc that is open at some time in it, and the most that are open at once. */
  docs: Set<ScheduledDoc>;
  most: number;
}

const MOST_NAMED = 10;

/** The periods in which more than `limit` docs are open. One may open just as another closes. */
function overlaps(docs: ScheduledDoc[], limit: number): Overlap[] {
  const edges = docs.flatMap((doc) =>
    doc.open!.flatMap(({ from, to }) => [{ at: from, doc }, { at: to, doc }])
  );
  const found: Overlap[] = [];
  const open = new Set<ScheduledDoc>();
  let current: Overlap | undefined;
  for (const [at, group] of [...Map.groupBy(edges, ({ at }) => at)].sort(([a], [b]) => a - b)) {
    const opened = group.map(({ doc }) => doc).filter((doc) => !open.delete(doc) && open.add(doc));
    if (open.size <= limit) {
      if (current) found.push({ ...current, to: at });
      current = undefined;
      continue;
    }
    current ??= { from: at, to: at, docs: new Set(open), most: 0 };
    for (const doc of opened) current.docs.add(doc);
    current.most = Math.max(current.most, open.size);
  }
  return found;
}

function describe({ from, to, docs, most }: Overlap, limit: number, zone: string): string {
  const names = [...docs].slice(0, MOST_NAMED)
    .map(({ href, line }) => `${href ?? "a doc"} (line ${line})`);
  if (docs.size > MOST_NAMED) names.push(`and ${docs.size - MOST_NAMED} more`);
  const start = Number.isFinite(from) ? `from ${zonedText(from, zone)} ` : "";
  return `${most} windows are open at once ${start}until ${zonedText(to, zone)}, ` +
    `and \`max-open\` is ${limit}: ${names.join(", ")}`;
}

/** Checks each group against its `max-open`. Only docs with an `until` count as windows. */
export function overlapFaults({ docs, zone }: Schedule): PlacedFault[] {
  const members = docs.flatMap((doc) => doc.limits.map((limit) => ({ limit, doc })));
  const groups = Map.groupBy<Located, typeof members[0]>(members, ({ limit }) => limit);
  return [...groups].flatMap(([{ value, path }, group]): PlacedFault[] => {
    const limit = Number(spelling(value));
    if (!Number.isInteger(limit) || limit < 1) {
      const message = `\`max-open\` is ${JSON.stringify(value)}, which is no count of windows`;
      return [{
        rule: "schedule-structure",
        path,
        message,
        fix: "Give a whole number, 1 or more.",
      }];
    }
    const windows = group.map(({ doc }) => doc).filter((doc) => doc.until !== undefined);
    const fix = "Move or shorten one of them, or raise `max-open`.";
    return overlaps(windows, limit)
      .map((each) => ({
        rule: "schedule-max-open",
        path,
        message: describe(each, limit, zone),
        fix,
      }));
  });
}
