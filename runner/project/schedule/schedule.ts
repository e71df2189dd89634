import type { DataPath, Mapping } from "../../base/plain_data.ts";
import type { YamlSource } from "../../base/yaml_source.ts";
import type { Finding } from "../../model/finding.ts";
import type { Applier } from "./applier.ts";
import type { Calendar } from "./day.ts";
import type { ScheduleSettings } from "./settings.ts";

/** From `from` up to but not including `to`, in milliseconds since 1970. Either may be infinite. */
export interface Span {
  from: number;
  to: number;
}

/** A value of the schedule file and its place there, which is a group's when it is inherited. */
export interface ScheduleValue<Value = unknown> {
  value: Value;
  path: DataPath;
}

/** What an `href` names. Only a page can be hidden. */
export type Target =
  /** `page` is in NFC, like every path of the site. Quarto's draft list needs `onDisk`. */
  | { kind: "page"; page: string; onDisk: string }
  | { kind: "none" | "url" | "fragment" | "file" | "outside" }
  | { kind: "missing"; path: string };

/** One entry under a `docs:` key. */
export interface ScheduledDoc {
  path: DataPath;
  line: number;
  /** Its own values and the strings that it inherits. A part of `Schedule.tree`. */
  fields: Mapping;
  /** The position of its `docs:` list among all such lists. */
  list: number;
  href?: string;
  inheritsHref: boolean;
  target: Target;
  draft?: boolean;
  /** The keys that decide when it is live, its own or inherited. */
  timing: Partial<Record<"date" | "until" | "pauses" | "draft", ScheduleValue>>;
  /** Each `max-open` above it. */
  limits: ScheduleValue[];
  publishAt?: number;
  /** The end of its window, pushed back by its pauses. */
  until?: number;
  /** When it is live, in order. Absent when its dates cannot be read. */
  open?: Span[];
}

/** A scheduled-docs file, read as its author meant it. */
export interface Schedule {
  projectDir: string;
  /** Relative to the project. */
  file: string;
  /** The lines of the file, for what parsing loses, such as quotes. */
  lines: string[];
  source: YamlSource;
  settings: ScheduleSettings;
  applier: Applier;
  /** What stands under the `scheduled-docs` key, with strings passed down. */
  tree: Mapping;
  /** An offset such as `-07:00`, or an IANA name. */
  zone: string;
  /** How its dates are read. */
  calendar: Calendar;
  /** Absent for `system-time`. */
  draftAfter?: number;
  /** In file order. */
  docs: ScheduledDoc[];
  /** Met while reading. After an error among them, some doc's state is a guess or unknown. */
  findings: Finding[];
}
