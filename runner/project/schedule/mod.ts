/** Publishing schedules in the format of the scheduled-docs extension. See docs/schedules.md. */
export { parseMoment } from "./moment.ts";
export { pinSchedule } from "./pin_schedule.ts";
export { readSchedule } from "./read_schedule.ts";
export { SCHEDULE_RULES } from "./rules.ts";
export type { Schedule } from "./schedule.ts";
export { releaseMoments, scheduleAt } from "./schedule_at.ts";
export type { Clock, ScheduledPage, ScheduleState } from "./schedule_at.ts";
