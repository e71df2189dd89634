import type { PlacedViolation, ScheduleViolation } from "./rules.ts";
import type { Schedule, ScheduledDoc, ScheduleValue, Span } from "./schedule.ts";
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

function tooManyOpen(
  { from, to, docs, most }: Overlap,
  limit: number,
  zone: string,
): ScheduleViolation {
  const named = [...docs].slice(0, MOST_NAMED);
  const names = named.map(({ href, line }) => `${href ?? "a doc"} (line ${line})`);
  if (docs.size > MOST_NAMED) names.push(`and ${docs.size - MOST_NAMED} more`);
  const start = Number.isFinite(from) ? `from ${zonedText(from, zone)} ` : "";
  const end = zonedText(to, zone);
  return {
    rule: "schedule-max-open",
    subject: [...named.flatMap(({ href }) => href ?? []), end].join(", "),
    message: `${most} windows are open at once ${start}until ${end}, ` +
      `and \`max-open\` is ${limit}: ${names.join(", ")}`,
    fix: "Move or shorten one of them, or raise `max-open`.",
  };
}

/** Checks each group against its `max-open`. Only docs with an `until` count as windows. */
export function overlapFaults({ docs, zone }: Schedule): PlacedViolation[] {
  const members = docs.flatMap((doc) => doc.limits.map((limit) => ({ limit, doc })));
  const groups = Map.groupBy<ScheduleValue, typeof members[0]>(members, ({ limit }) => limit);
  return [...groups].flatMap(([{ value, path }, group]): PlacedViolation[] => {
    const limit = Number(spelling(value));
    if (!Number.isInteger(limit) || limit < 1) {
      const message = `\`max-open\` is ${JSON.stringify(value)}, which is no count of windows`;
      const fix = "Give a whole number, 1 or more.";
      const subject = `max-open, ${spelling(value)}`;
      return [{ rule: "schedule-structure", id: "bad-max-open", subject, path, message, fix }];
    }
    const windows = group.map(({ doc }) => doc).filter((doc) => doc.until !== undefined);
    return overlaps(windows, limit).map((each) => ({ ...tooManyOpen(each, limit, zone), path }));
  });
}
