import { z } from "zod";
import { findingFrom } from "../../model/finding.ts";
import type { Check } from "../check.ts";
import { itemsOf, type Located, oneOrList } from "../values.ts";

export interface ScheduleWishes {
  at?: string;
  hidden?: string | string[];
  published?: string | string[];
}

const paths = oneOrList(z.string().min(1)).optional();
const wishes = z.strictObject({ at: z.string().optional(), hidden: paths, published: paths });

type Value = ScheduleWishes | ScheduleWishes[] | "default";

function momentsIn(value: Value): Located<ScheduleWishes>[] {
  return itemsOf(value === "default" ? {} : value);
}

export const ensureSchedule: Check<Value> = {
  name: "ensureSchedule",
  summary: "The site keeps its `_schedule.yml`. Each item is one render, as of its `at`; " +
    "`hidden` and `published` also pin pages to one side. `default` applies the built-in rules.",
  example: "[{ at: 2026-09-09, published: [notes/2.qmd], hidden: [notes/3.qmd] }]",
  schema: z.union([z.literal("default"), wishes, z.array(wishes).min(1)]),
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
    const { scheduleProblems } = await import("../schedule/schedule_wishes.ts");
    const problems = momentsIn(value).map(({ item, path }) => scheduleProblems(item, path, output));
    return (await Promise.all(problems)).flat();
  },
};
