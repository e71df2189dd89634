import { z } from "zod";
import { messageOf, UserError } from "../base/errors.ts";
import { isMapping } from "../base/plain_data.ts";
import type { Finding } from "../model/finding.ts";
import type { Report } from "../model/report.ts";

// Objects are loose, so that the fields of a later release pass through this one.
const text = z.string().optional();
const seconds = z.number().min(0).max(1e9);
const ordinal = z.int().min(1);
const time = z.iso.datetime({ offset: true });

/** The JSON report appends `fix` to `message`, for readers that know only the latter. */
function withoutRepeatedFix<T extends Finding>(finding: T): T {
  const { message, fix } = finding;
  if (!fix || !message.endsWith(` ${fix}`)) return finding;
  return { ...finding, message: message.slice(0, -fix.length - 1) };
}

const identity = { rule: z.string(), id: text, subject: text, page: text };

const finding = z.looseObject({
  ...identity,
  severity: z.enum(["error", "warning"]),
  message: z.string(),
  cause: text,
  fix: text,
  file: text,
  line: z.int().optional(),
  detail: text,
  pictures: z.looseObject({
    expected: z.string(),
    actual: z.string(),
    difference: z.string(),
    part: z.looseObject({ top: z.int(), rows: ordinal, of: ordinal }).optional(),
  }).optional(),
  expectation: z.looseObject({ file: z.string(), line: z.int() }).optional(),
}).transform(withoutRepeatedFix);

const site = z.looseObject({
  places: z.array(z.string()),
  pages: z.array(z.looseObject({
    page: z.string(),
    draft: z.boolean(),
    places: z.record(z.string(), z.enum(["shown", "leaked", "missing"])),
  })),
  unchecked: z.array(z.string()),
  schedule: z.looseObject({
    at: z.string(),
    docs: z.array(z.looseObject({
      href: z.string().nullable(),
      state: z.enum(["draft", "scheduled", "published", "expired"]),
      publishAt: z.string().nullable(),
      until: z.string().nullable(),
    })),
  }).optional(),
});

const result = z.looseObject({
  name: z.string(),
  file: z.string(),
  kind: z.enum(["document", "suite", "site"]).default("document"),
  status: z.enum(["passed", "failed", "skipped", "flaky", "listed"]),
  renderer: z.string(),
  quarto: text,
  seconds,
  findings: z.array(finding),
  known: z.array(finding).optional(),
  gone: z.array(
    z.looseObject({ ...identity, message: z.string(), count: ordinal }),
  ).optional(),
  reason: text,
  chosenBecause: text,
  project: text,
  log: text,
  rerun: text,
  outputs: text,
  cpu: z.looseObject({ user: seconds, sys: seconds }).optional(),
  cached: z.boolean().optional(),
  rendered: z.looseObject({ count: z.int().min(0), because: text }).optional(),
  partial: z.boolean().optional(),
  attempts: ordinal.optional(),
  worker: z.int().optional(),
  start: seconds.optional(),
  shard: ordinal.optional(),
  cases: z.array(z.looseObject({
    name: z.string(),
    status: z.enum(["passed", "failed", "skipped"]),
    seconds,
  })).optional(),
  site: site.optional(),
  unchecked: z.array(z.string()).optional(),
  snapshots: z.array(z.looseObject({
    file: z.string(),
    state: z.enum(["matched", "differs", "missing", "created", "updated", "removed"]),
  })).optional(),
  skippedSnapshots: z.boolean().optional(),
});

const shard = z.looseObject({
  index: ordinal,
  count: ordinal.max(100_000),
  fingerprint: z.string(),
  files: z.array(z.string()),
  plan: z.array(z.array(z.string())).optional(),
}).refine(({ index, count }) => index <= count, "its index is above its count");

const report = z.looseObject({
  version: z.literal(1),
  startedAt: time.optional(),
  seconds: seconds.default(0),
  tests: z.array(result),
  interrupted: z.boolean().optional(),
  shard: shard.optional(),
  unusedSnapshots: z.array(z.string()).optional(),
});

/**
 * Reads what `--reporter=json` wrote, in this release or any other. `name` is for messages, and
 * `now` is the start of a report that gives none.
 */
export function parseReport(json: string, name: string, now: Date): Report {
  const unreadable = (why: string, fix = "Write it again with --reporter=json:FILE."): UserError =>
    new UserError(`Cannot read the report "${name}": ${why}`, { file: name, fix });
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch (error) {
    throw unreadable(json.trim() ? `it is not valid JSON (${messageOf(error)})` : "it is empty");
  }
  if (isMapping(data) && typeof data.version === "number" && data.version > 1) {
    throw unreadable(`it has version ${data.version}`, "Upgrade quarto-smoke.");
  }
  if (!isMapping(data) || !("tests" in data)) {
    throw unreadable("it is not a report of quarto-smoke");
  }
  const parsed = report.safeParse(data);
  if (parsed.success) {
    return { ...parsed.data, startedAt: new Date(parsed.data.startedAt ?? now).toISOString() };
  }
  const [{ path, message }] = parsed.error.issues;
  throw unreadable(`${z.core.toDotPath(path)} is wrong (${message})`);
}
