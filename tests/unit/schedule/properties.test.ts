import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { stringify } from "yaml";
import { UserError } from "../../../runner/base/errors.ts";
import { stateOf } from "../../../runner/project/schedule/doc_state.ts";
import { pinSchedule, readSchedule, scheduleAt } from "../../../runner/project/schedule/mod.ts";
import { readMoment } from "../../../runner/project/schedule/moment.ts";
import { overlapFaults } from "../../../runner/project/schedule/overlaps.ts";
import { openSpans } from "../../../runner/project/schedule/window.ts";
import { ROOT } from "../../command.ts";
import { casesOnDisk } from "../../system.ts";
import { command, course, docs, extension, NOW, scheduleText } from "./course.ts";

const runs = (numRuns) => ({ seed: 20260909, numRuns });
const [MINUTE, DAY] = [60_000, 86_400_000];
const iso = (time) => new Date(time).toISOString();
const two = (number) => `${number}`.padStart(2, "0");

// Among them: midnight skipped (Santiago, Havana), a half-hour change, and the date line.
const NAMED = [
  "America/Denver",
  "Europe/London",
  "America/Santiago",
  "America/Havana",
  "Australia/Lord_Howe",
  "Asia/Kathmandu",
  "Pacific/Kiritimati",
  "Pacific/Auckland",
];
const namedZone = fc.constantFrom(...NAMED);
const offset = fc.tuple(fc.constantFrom("+", "-"), fc.nat(13), fc.constantFrom("00", "30", "45"))
  .map(([sign, hours, minutes]) => `${sign}${two(hours)}:${minutes}`);
const instant = fc.integer({ min: Date.UTC(2020, 0) / MINUTE, max: Date.UTC(2035, 0) / MINUTE })
  .map((minutes) => minutes * MINUTE);
const day = instant.map((time) => iso(time).slice(0, 10));

/** What a clock in `timeZone` shows, by Intl: a second opinion beside Temporal. */
const clock = (time, timeZone) => new Date(time).toLocaleString("sv-SE", { timeZone }).slice(0, 16);

/** A moment within two hours of a change of the clocks. */
const nearChange = fc.tuple(namedZone, instant, fc.integer({ min: -120, max: 120 }))
  .map(([zone, time, minutes]) => {
    const from = Temporal.Instant.fromEpochMilliseconds(time).toZonedDateTimeISO(zone);
    return [
      zone,
      (from.getTimeZoneTransition("next") ?? from).epochMilliseconds + minutes * MINUTE,
    ];
  });

Deno.test("a date at a fixed offset means the same midnight as in the extension", () => {
  fc.assert(
    fc.property(day, offset, (date, zone) => {
      const [year, month, dayOfMonth] = date.split("-").map(Number);
      for (const text of [date, `${month}/${dayOfMonth}/${year % 100}`]) {
        assert.equal(readMoment(text, { zone }).time, Date.parse(`${date}T00:00:00${zone}`));
      }
    }),
    runs(300),
  );
});

Deno.test("a date in a named zone starts at that day's first moment, on the day of a change too", () => {
  fc.assert(
    fc.property(fc.oneof(nearChange, fc.tuple(namedZone, instant)), ([zone, moment]) => {
      const date = clock(moment, zone).slice(0, 10);
      const { time } = readMoment(date, { zone });
      assert.ok(clock(time, zone).startsWith(date));
      assert.ok(clock(time - 1, zone) < date);
    }),
    runs(300),
  );
});

Deno.test("a time near a change of the clocks is read exactly, or is said to come twice", () => {
  let doubled = 0;
  fc.assert(
    fc.property(nearChange, ([zone, moment]) => {
      const { time, fault } = readMoment(clock(moment, zone), { zone });
      const isDoubled = [-60, -30, 30, 60].some((m) =>
        clock(moment + m * MINUTE, zone) === clock(moment, zone)
      );
      assert.equal(fault?.rule, isDoubled ? "schedule-ambiguous-date" : undefined);
      assert.equal(clock(time, zone), clock(moment, zone));
      assert.ok(time <= moment);
      doubled += Number(isDoubled);
    }),
    runs(200),
  );
  assert.ok(doubled > 10);
});

Deno.test("a doc is live from the very millisecond of its start to just before its end", () => {
  using site = course("");
  fc.assert(
    fc.property(
      fc.oneof(offset, namedZone),
      instant,
      fc.integer({ min: 1, max: 9 * DAY }),
      (zone, start, length) => {
        const written = Temporal.Instant.fromEpochMilliseconds(start).toString({ timeZone: zone });
        const entry = `href: a.qmd, date: "${written}", until: "${iso(start + length)}"`;
        site.write("_schedule.yml", scheduleText(docs(entry), { zone: `"${zone}"` }));
        const schedule = readSchedule(site.dir);
        const states = [-1, 0, length - 1, length]
          .map((step) => scheduleAt(schedule, { at: iso(start + step), now: NOW }).rows[0].state);
        assert.deepEqual(states, ["scheduled", "published", "published", "expired"]);
      },
    ),
    runs(casesOnDisk(150)),
  );
});

Deno.test("a pinned schedule, read to the day as the extension does, hides what `at` hides", () => {
  using site = course("", { files: extension("short") });
  fc.assert(
    fc.property(offset, day, fc.integer({ min: -DAY, max: DAY }), (zone, date, step) => {
      site.write(
        "_schedule.yml",
        scheduleText(docs(`href: a.qmd, date: ${date}`), { zone: `"${zone}"` }),
      );
      pinSchedule(site.dir, iso(Date.parse(`${date}T00:00:00${zone}`) + step));
      assert.equal(
        scheduleAt(readSchedule(site.dir), { now: NOW }).pages.get("a.qmd").live,
        step >= 0,
      );
    }),
    runs(casesOnDisk(100)),
  );
});

const span = fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 15 }))
  .map(([from, length]) => ({ from, to: from + length }));
const holds = (time) => ({ from, to }) => from <= time && time < to;

Deno.test("a window is open for its full length and never in a pause, however pauses overlap", () => {
  fc.assert(
    fc.property(span, fc.array(span, { maxLength: 5 }), (window, pauses) => {
      const doc = { open: openSpans(window, pauses) };
      let left = window.to - window.from;
      for (let time = 0; time < 140; time++) {
        const isOpen = time >= window.from && left > 0 && !pauses.some(holds(time));
        const closed = left > 0 ? "scheduled" : "expired";
        assert.equal(stateOf(doc, time), isOpen ? "published" : closed);
        left -= Number(isOpen);
      }
    }),
    runs(300),
  );
});

Deno.test("max-open reports exactly the stretches in which too many windows are open", () => {
  const source = { file: "_schedule.yml", lineOf: () => 1 };
  fc.assert(
    fc.property(
      fc.array(span, { maxLength: 7 }),
      fc.integer({ min: 1, max: 3 }),
      (spans, value) => {
        const limits = [{ value, path: [] }];
        const windows = spans.map((open) => ({ open: [open], until: open.to, limits }));
        const isOver = (time) => spans.filter(holds(time)).length > value;
        const starts = [...Array(60).keys()].filter((time) => isOver(time) && !isOver(time - 1));
        assert.equal(overlapFaults({ docs: windows, source, zone: "UTC" }).length, starts.length);
      },
    ),
    runs(300),
  );
});

Deno.test("no result depends on the machine's time zone", async () => {
  const entries = ["9/9/26", "2026-11-01 01:30", "Mar 8, 2026", "2026-09-09T10:00+02:00"];
  using site = course(docs(...entries.map((date) => `date: "${date}"`)), {
    zone: "America/Denver",
  });
  const helper = pathToFileURL(join(ROOT, "tests/unit/schedule/course.ts"));
  const code = `import { command } from "${helper}";
    console.log((await command(${JSON.stringify(site.dir)}, { at: "2026-09-09" })).out);`;
  const here = (await command(site.dir, { at: "2026-09-09" })).out;
  for (const TZ of ["Pacific/Kiritimati", "Pacific/Pago_Pago"]) {
    const child = new Deno.Command(Deno.execPath(), {
      args: ["eval", code],
      cwd: ROOT,
      env: { TZ },
    });
    assert.equal(new TextDecoder().decode((await child.output()).stdout), `${here}\n`);
  }
});

const KEYS =
  "docs schedule href date until pauses from to draft max-open type autonav sidebar hybrid timezone draft-after section-label grouping-label __proto__ constructor toString"
    .split(" ");
const { tree } = fc.letrec((tie) => ({
  leaf: fc.oneof(
    fc.constantFrom(
      "a.qmd",
      "./b.html",
      "..",
      "/",
      "%",
      "a\0",
      "9/9/26",
      "0000-01-01",
      "9999-12-31 23:59",
      "2026-09-10 10:00",
      "-07:00",
      "type",
      true,
      null,
      0,
      2,
    ),
    fc.string({ maxLength: 8 }),
  ),
  tree: fc.dictionary(fc.constantFrom(...KEYS), tie("value"), { maxKeys: 5 }),
  value: fc.oneof(
    { maxDepth: 4 },
    tie("leaf"),
    tie("tree"),
    fc.array(tie("tree"), { maxLength: 3 }),
  ),
}));

/** Whatever the file holds, the command gives a verdict, and every error has its place. */
async function survives(site, text) {
  site.write("_schedule.yml", text);
  try {
    const reporters = [{ name: "json", file: "report.json" }];
    const { code } = await command(site.dir, { reporters });
    const { findings } = JSON.parse(site.read("report.json"));
    assert.equal(code, Number(findings.some(({ severity }) => severity === "error")));
    for (const { file, line } of findings) assert.ok(file && line >= 1);
    await command(site.dir, { apply: true });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}

Deno.test("any tree of the schedule's keys gets a verdict, never a crash", async () => {
  using plain = course("");
  using installed = course("", { files: extension("format") });
  const property = fc.asyncProperty(
    tree,
    fc.array(tree, { maxLength: 3 }),
    fc.boolean(),
    (top, list, which) =>
      survives(
        which ? plain : installed,
        stringify({ "scheduled-docs": { timezone: "Z", docs: list, ...top } }),
      ),
  );
  await fc.assert(property, runs(casesOnDisk(150)));
});

Deno.test("a schedule with any part overwritten gets a verdict, never a crash", async () => {
  const text = scheduleText(
    `max-open: 1\n${
      docs(
        "href: a.qmd, date: 9/9/26 9:00, until: 9/10/26",
        "href: b.qmd, date: 2026-09-09, type: notes",
      )
    }`,
  );
  using site = course("");
  const property = fc.asyncProperty(
    fc.nat(text.length),
    fc.nat(6),
    fc.string({ maxLength: 4 }),
    (at, cut, junk) => survives(site, text.slice(0, at) + junk + text.slice(at + cut)),
  );
  await fc.assert(property, runs(casesOnDisk(150)));
});
