import { join, posix } from "node:path";
import { closest } from "../../base/did_you_mean.ts";
import { namesIn } from "../../base/walk.ts";
import { decomposedNameFix } from "../site_paths.ts";
import { advisedStep } from "../steps.ts";
import { docsByPage, stateOf } from "./doc_state.ts";
import type { PlacedViolation, ScheduleViolation } from "./rules.ts";
import type { Schedule, ScheduledDoc } from "./schedule.ts";

/** Looking for a near name is slow, and a schedule of thousands may be wrong throughout. */
const MOST_SUGGESTIONS = 20;

function missing(
  schedule: Schedule,
  href: string,
  path: string,
  suggest: boolean,
): ScheduleViolation {
  const folder = posix.dirname(path);
  const near = suggest && closest(posix.basename(path), namesIn(join(schedule.projectDir, folder)));
  return {
    rule: "schedule-missing-href",
    subject: href,
    message: `${href} does not exist`,
    fix: near
      ? `Did you mean "${posix.join(folder, near)}"?`
      : "Write the page, or give its source's path from the project's folder.",
  };
}

/** Whether a draft list that holds this doc's href, as the applier writes it, misses its page. */
function isMisnamed({ applier }: Schedule, { href, target }: ScheduledDoc): boolean {
  return applier !== "apply" && target.kind === "page" && target.onDisk !== href;
}

function cannotHide(
  schedule: Schedule,
  doc: ScheduledDoc,
  time: number,
): ScheduleViolation | undefined {
  const { href = "", target } = doc;
  const about = { rule: "schedule-cannot-hide", subject: href } as const;
  const isHidden = stateOf(doc, time) !== "published";
  if (target.kind === "outside") {
    const fix = "Give a path from the project's folder, or a full URL.";
    const message = `${href} lies outside the project, so it cannot be hidden`;
    return { ...about, id: "outside", message, fix };
  }
  if (target.kind === "page" && isMisnamed(schedule, doc)) {
    const message = `${href} means ${target.page}, which the extension will not hide: ` +
      "it takes only the source's own path";
    const fix = decomposedNameFix(target.onDisk) ?? `Write \`href: ${target.page}\`.`;
    return { ...about, id: "not-the-source", isMinor: !isHidden, message, fix };
  }
  if (!isHidden || (target.kind !== "file" && target.kind !== "fragment")) return undefined;
  return {
    ...about,
    id: target.kind,
    isMinor: true,
    message: `${href} is ${target.kind === "file" ? "no page" : "part of a page"}, ` +
      "so the schedule cannot hide it",
    fix: target.kind === "file"
      ? "Take this entry out. To hide the file, link to it from a scheduled page alone: with " +
        `\`${
          advisedStep(schedule.projectDir, "guard")
        }\` as a \`post-render\` step, it comes and ` + "goes with that page."
      : "Move that part to a page of its own, and make that the `href`.",
  };
}

function duplicates({ docs }: Schedule): PlacedViolation[] {
  return [...docsByPage(docs)].flatMap(([page, [first, ...others]]) =>
    others.flatMap((doc) => {
      const agree = JSON.stringify(doc.open) === JSON.stringify(first.open);
      if (agree && doc.inheritsHref) return [];
      return {
        path: doc.path,
        rule: "schedule-duplicate",
        id: agree ? "agree" : "disagree",
        subject: page,
        isMinor: agree,
        message: `${page} has two entries, on lines ${first.line} and ${doc.line}` +
          (agree ? "" : ", that disagree: it is hidden while either hides it"),
        fix: doc.inheritsHref
          ? "Give this entry an `href` of its own: it inherits the one above it."
          : "Keep one, or give both the same date.",
      };
    })
  );
}

/** Hrefs that name nothing, that cannot be hidden, or that are listed twice. */
export function hrefFaults(schedule: Schedule, time: number): PlacedViolation[] {
  let missed = 0;
  const faults = schedule.docs.flatMap((doc) => {
    const fault = doc.target.kind === "missing"
      ? missing(schedule, doc.href!, doc.target.path, missed++ < MOST_SUGGESTIONS)
      : cannotHide(schedule, doc, time);
    return fault ? { ...fault, path: [...doc.path, "href"] } : [];
  });
  return [...faults, ...duplicates(schedule)];
}
