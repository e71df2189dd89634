import { join, posix, resolve } from "node:path";
import { closest } from "../../base/did_you_mean.ts";
import { UserError } from "../../base/errors.ts";
import { kindOf } from "../../base/paths.ts";
import { isMapping, type Mapping, valueAt } from "../../base/plain_data.ts";
import { readText } from "../../base/text_file.ts";
import { namesIn } from "../../base/walk.ts";
import { parseYaml, type YamlSource } from "../../base/yaml_source.ts";
import type { Finding } from "../../model/finding.ts";
import { configFileIn, readProjectConfig } from "../config.ts";
import { stringsIn } from "../layers.ts";
import { applierOf, type ApplierOptions } from "./applier.ts";
import { doubtFinder } from "./date_doubts.ts";
import { type Calendar, ordersShown } from "./day.ts";
import { collectEntries, type Complain } from "./entries.ts";
import { NOW, type Reading, readMoment, splitDate } from "./moment.ts";
import { distinctFindings, findingAt } from "./rules.ts";
import type { Schedule, ScheduledDoc } from "./schedule.ts";
import { readSettings, type ScheduleSettings } from "./settings.ts";
import { slipFaults } from "./slips.ts";
import { spelling } from "./spelling.ts";
import { targetFinder } from "./targets.ts";
import { type ReadTime, readWindow } from "./window.ts";
import { NO_ZONE, readZone } from "./zone.ts";

interface ScheduleFile {
  text: string;
  source: YamlSource;
  root: Mapping;
}

/** Other tools use the same file name. We ignore their files, even broken ones. */
function openFile(projectDir: string, file: string, key: string): ScheduleFile | undefined {
  // We list the folder, so that a broken link is an error and not "no schedule".
  if (!namesIn(join(projectDir, posix.dirname(file))).includes(posix.basename(file))) {
    return undefined;
  }
  const text = readText(join(projectDir, file), file);
  const names = [`${key}:`, `${key}"`, `${key}'`, `${key} `, "draft-after"];
  if (!names.some((name) => text.includes(name))) return undefined;
  const source = parseYaml(text, file);
  const top = isMapping(source.data) ? source.data : {};
  const root = valueAt(top, key);
  if (isMapping(root)) return { text, source, root };
  const typo = Object.keys(top).find((name) => closest(name, [key]));
  if (typo === undefined) return undefined;
  const isEmpty = typo === key;
  throw new UserError(isEmpty ? `\`${key}\` holds no keys` : `\`${typo}\` is not read`, {
    file,
    line: source.lineOf([typo]),
    fix: isEmpty ? "Indent `draft-after`, `timezone` and the docs under it." : `Write \`${key}\`.`,
  });
}

/** Early copies of the extension kept the schedule in _quarto.yml. */
function findFile(projectDir: string, settings: ScheduleSettings): ScheduleFile | undefined {
  const { file, key, extension } = settings;
  const hasConfig = extension && kindOf(join(projectDir, extension.folder, "config.yml"));
  return openFile(projectDir, file, key) ??
    (extension && !hasConfig ? openFile(projectDir, "_quarto.yml", key) : undefined);
}

/** A link to a page's PDF, beside an entry for the page itself, does not schedule that page. */
function treatDownloadsAsFiles(docs: ScheduledDoc[]): void {
  const pageOf = ({ target }: ScheduledDoc): string => target.kind === "page" ? target.page : "";
  const isDownload = ({ href = "" }: ScheduledDoc): boolean =>
    /\.(pdf|docx|pptx|odt|epub)$/i.test(href);
  const named = new Set(docs.filter((doc) => !isDownload(doc)).map(pageOf).filter(Boolean));
  for (const doc of docs) {
    if (isDownload(doc) && named.has(pageOf(doc))) doc.target = { kind: "file" };
  }
}

/**
 * Reads a project's schedule; absent when it has no scheduled-docs file. Faults in its values become
 * `findings`. Throws a `UserError` only when the file as a whole cannot be read.
 */
export function readSchedule(dir: string, options: ApplierOptions = {}): Schedule | undefined {
  const projectDir = resolve(dir);
  const settings = readSettings(projectDir);
  const found = findFile(projectDir, settings);
  if (!found) return undefined;
  const { text, source, root } = found;
  const { key, docsKey, dateFormat } = settings;
  const findings: Finding[] = [];
  const complain: Complain = (path, fault) => findings.push(findingAt(source, { ...fault, path }));

  const { zone, fault } = readZone(root.timezone || root.timezone === 0 ? root.timezone : "UTC");
  if (fault) complain([key, "timezone"], fault);
  const { tree, entries, nodes } = collectEntries({ value: root, path: [key] }, docsKey, complain);
  const config = configFileIn(projectDir)
    ? readProjectConfig(projectDir, options.profiles ?? [])
    : undefined;
  const lang = stringsIn(config?.data.lang)[0];
  const dates = entries.flatMap(({ timing }) => [timing.date?.value, timing.until?.value]);
  const days = [...new Set([root["draft-after"], ...dates])].map((each) =>
    splitDate(each, lang).day
  );
  const orders = dateFormat ? undefined : ordersShown(days);
  const calendar: Calendar = { zone, dateFormat, lang, orders };
  const doubtsAbout = doubtFinder(days, calendar, settings, projectDir);
  const readings = new Map<string, Reading>();
  const readTime: ReadTime = ({ value, path }) => {
    const text = spelling(value);
    if (!readings.has(text)) readings.set(text, readMoment(text, calendar));
    const { time, fault, day } = readings.get(text)!;
    // `site --at` writes `draft-after` itself.
    const doubts = day && path.at(-1) !== "draft-after" ? doubtsAbout(text, day) : [];
    for (const each of fault ? [fault, ...doubts] : doubts) complain(path, each);
    return time;
  };

  const fixed = root["draft-after"] ?? "system-time";
  const draftAfter = NOW.test(spelling(fixed))
    ? undefined
    : readTime({ value: fixed, path: [key, "draft-after"] });
  const targetOf = targetFinder(projectDir);
  const docs = entries.map((entry): ScheduledDoc => {
    const href = typeof entry.fields.href === "string" ? entry.fields.href : undefined;
    const window = readWindow(entry, readTime, complain);
    return { ...entry, ...window, href, target: targetOf(href), line: source.lineOf(entry.path) };
  });
  treatDownloadsAsFiles(docs);
  for (const typo of slipFaults(nodes, { docs, docsKey, calendar, targetOf })) {
    complain(typo.path, typo);
  }
  const needsZone = [...readings.values()].some(({ has }) => has !== "offset");
  if (!root.timezone && !fault && needsZone) complain([key], NO_ZONE);

  return {
    projectDir,
    file: source.file,
    lines: text.split("\n"),
    source,
    settings,
    applier: applierOf(projectDir, config, settings.extension, options),
    tree,
    zone,
    calendar,
    draftAfter,
    docs,
    findings: distinctFindings(findings),
  };
}
