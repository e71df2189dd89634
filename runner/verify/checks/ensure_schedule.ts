import { z } from "zod";
import { findingFrom } from "../../model/finding.ts";
import type { Check } from "../check.ts";
import type { PinnedPages } from "../site/expectations.ts";
import { itemsOf, type Located, oneOrList } from "../values.ts";

const paths = oneOrList(z.string().min(1)).optional();
const moment = z.strictObject({ at: z.string().optional(), hidden: paths, published: paths });

type ScheduleExpectation = PinnedPages & { at?: string };
type ScheduleCheckValue = ScheduleExpectation | ScheduleExpectation[] | "default";

function momentsIn(value: ScheduleCheckValue): Located<ScheduleExpectation>[] {
  return itemsOf(value === "default" ? {} : value);
}

export const ensureSchedule: Check<ScheduleCheckValue> = {
  name: "ensureSchedule",
  summary:
    "Checks that the rendered site matches its `_schedule.yml`. Write `default`, or a list. " +
    "Each item renders the site as of its `at`, and can list pages that must be `hidden` or " +
    "`published` then.",
  example: "[{ at: 2026-09-09, published: [notes/2.qmd], hidden: [notes/3.qmd] }]",
  schema: z.union([z.literal("default"), moment, z.array(moment).min(1)]),
  reads: "site",
  moments: (value) => momentsIn(value).map(({ item, path }) => ({ at: item.at, path })),
  async lint(value) {
    const { parseMoment } = await import("../../project/schedule/moment.ts");
    return momentsIn(value).flatMap(({ item: { at }, path }) => {
      try {
        if (at !== undefined) parseMoment(at);
        return [];
      } catch (error) {
        const { message, fix } = findingFrom(error, "ensureSchedule");
        return [{ message, fix, path: [...path, "at"] }];
      }
    });
  },
  async run(value, output) {
    const { scheduleProblems } = await import("../schedule/schedule_expectations.ts");
    const problems = momentsIn(value).map(({ item, path }) => scheduleProblems(item, path, output));
    return (await Promise.all(problems)).flat();
  },
};
