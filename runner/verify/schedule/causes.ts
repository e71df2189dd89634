import type { Finding } from "../../model/finding.ts";
import type { Schedule, ScheduledDoc } from "../../project/schedule/schedule.ts";

/** Whether this error stops the extension from hiding any page by its date. */
function hidesNothing({ source, settings }: Schedule, { rule, line }: Finding): boolean {
  const lines = ["timezone", "draft-after"].map((key) => source.lineOf([settings.key, key]));
  return rule.endsWith("-zone") || (rule === "schedule-extension" && lines.includes(line ?? 0));
}

function linesOf({ source }: Schedule, { path, timing }: ScheduledDoc): number[] {
  const paths = [path, [...path, "href"], ...Object.values(timing).map((value) => value.path)];
  return paths.map(source.lineOf);
}

/** The schedule's errors that explain why the page of `docs` is published early, or is overdue. */
export function causesFor(
  schedule: Schedule,
  docs: ScheduledDoc[],
  errors: Finding[],
  isEarly: boolean,
): Finding[] {
  const lines = docs.flatMap((doc) => linesOf(schedule, doc));
  const isByDate = docs.some(({ draft }) => !draft);
  return errors.filter((error) => {
    const isOwn = error.file === schedule.file && lines.includes(error.line ?? 0);
    if (isOwn && error.rule === "schedule-extension") return true;
    if (!isEarly) return false;
    if (error.rule === "schedule-unwired") return true;
    if (isOwn && error.rule === "schedule-cannot-hide") return true;
    return isByDate && hidesNothing(schedule, error);
  });
}

/** Names each cause, with its place and its fix. */
export function fixFor(causes: Finding[]): string {
  return causes.map(({ message, file, line, fix }) => `${message} (${file}:${line}). ${fix}`)
    .join("\n");
}
